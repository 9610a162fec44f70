"""The OpenAPI document against the daemon: its routes, its replies and its parser."""

import copy
import json
import re
import subprocess
import sys
from pathlib import Path

from jsonschema import Draft202012Validator, ValidationError

from harness import ServiceTest, path_of
from instances import TWO_LENGTHS, UNREADABLE_ROWS, hard, tiny

ROOT = Path(__file__).resolve().parents[2]
ROUTES = ROOT / "server/http/routes/routes.c"
SCHEMAS = "#/components/schemas/"
STRANGERS = (None, True, 1, 0.5, "1", "text", [], {})
# What a schema does not express: relations between members, and numbers inside strings.
BEYOND_STRUCTURE = re.compile("|".join([
    r'number.*, not "text"',
    r"^/start is not feasible",
    r"fits no (bin|bar)",
    r"needs one number for each variable|each of the capacities",
    r"there is no such (item|vertex)|no item has that id|(with|to) itself",
    r"they have no common vertex",
]))


def template(path):
    path = re.sub(r"^(/v1/(jobs|batches)/)[^/]+", r"\1{id}", path.partition("?")[0])
    return re.sub(r"(?<=^/dashboard/).+", "{file}", path)


def places(value, path=()):
    """Every value in a document with its path, but only the first element of a list of lists."""
    yield path, value
    if isinstance(value, dict):
        for key, member in value.items():
            yield from places(member, (*path, key))
    elif isinstance(value, list):
        nested = value and isinstance(value[0], (dict, list))
        for index, element in enumerate(value[:1] if nested else value[:3]):
            yield from places(element, (*path, index))


def edited(document, path, edit):
    mutant = copy.deepcopy(document)
    target = mutant
    for key in path:
        target = target[key]
    edit(target)
    return mutant


def mutants(document):
    """Each with one member dropped, added or given another type."""
    for path, value in places(document):
        if isinstance(value, dict):
            yield f"add to {path}", edited(document, path, lambda it: it.update(stranger=1))
        elif isinstance(value, list):
            yield f"add to {path}", edited(document, path, lambda it: it.append(1))
        if path:
            *parent, key = path
            yield f"drop {path}", edited(document, parent, lambda it: it.pop(key))
            for other in (other for other in STRANGERS if type(other) is not type(value)):
                mutant = edited(document, parent, lambda it: it.__setitem__(key, other))
                yield f"{path} = {other!r}", mutant


def closed(components):
    """The same, but no object may have a member that its schema does not name."""
    components = copy.deepcopy(components)
    schemas = components["schemas"]
    shared = schemas["JobMembers"]
    for schema in schemas.values():
        if "allOf" in schema:
            own = schema.pop("allOf")[1]
            schema |= {"properties": shared["properties"] | own["properties"],
                       "required": shared["required"] + own["required"]}
    for node in nodes(schemas):
        if "properties" in node and "required" in node:
            node["additionalProperties"] = False
    return components


def nodes(value):
    if isinstance(value, dict):
        yield value
    if isinstance(value, (dict, list)):
        for member in list(value.values() if isinstance(value, dict) else value):
            yield from nodes(member)


def structure(schema):
    for node in nodes(schema := copy.deepcopy(schema)):
        node.pop("default", None)
        node.pop("description", None)
    return schema


class OpenApiTest(ServiceTest):
    def setUp(self):
        super().setUp()
        self.document = self.daemon.get("/openapi.json")
        self.problems = self.daemon.get("/v1/problems")["problems"]
        self.operations = {
            (method.upper(), path): operation
            for path, item in self.document["paths"].items()
            for method, operation in item.items()
            if method != "parameters"
        }
        self.seen = set()
        self.closed = closed(self.document["components"])

    def resolve(self, node):
        if "$ref" not in node:
            return node
        section, name = node["$ref"].split("/")[2:]
        return self.document["components"][section][name]

    def validate(self, value, schema):
        # The schemas of replies are open to later members, but must name all of today's.
        Draft202012Validator({**schema, "components": self.closed}).validate(value)

    def probe(self, status, method, path, body=None, headers=None):
        """Call the daemon, and hold the reply against the document."""
        route = (method, template(path))
        self.seen.add((*route, status))
        reply = self.daemon.call(method, path, body, headers)
        self.assertEqual(reply.status, status, reply.content)
        described = self.resolve(self.operations[route]["responses"][str(status)])
        for header in described.get("headers", ()):
            self.assertIn(header, reply.headers)
        if "content" not in described:
            self.assertEqual(reply.content, b"")
            return reply
        media = reply.headers.get_content_type()
        value = reply.json if media.endswith("json") else reply.content.decode()
        content = described["content"]
        self.validate(value, (content.get("*/*") or content[media])["schema"])
        return reply

    def test_questions_are_as_described(self):
        for path, status in (("/v1/jobs", 201), ("/v1/preview", 200)):
            path += "?stock=6000"
            self.assertTrue(self.probe(status, "POST", path, TWO_LENGTHS).json["questions"])
            strictly = self.probe(422, "POST", f"{path}&strict=true", TWO_LENGTHS)
            self.assertTrue(strictly.json["questions"])
            self.assertTrue(self.probe(400, "POST", path, UNREADABLE_ROWS).json["questions"])

    def test_routes_and_parameters_are_those_of_the_daemon(self):
        rows = re.findall(r'^    \{"([A-Z]+)", "(/[^"]*)", (.*)', ROUTES.read_text(), re.MULTILINE)
        served = {(method, template(path)): rest for method, path, rest in rows}
        self.assertEqual(set(served), set(self.operations))
        for route, rest in served.items():
            parameters = map(self.resolve, self.operations[route].get("parameters", ()))
            names = {each["name"] for each in parameters if each["in"] == "query"}
            if route[0] == "POST" and rest.endswith("true},"):
                self.assertLess({"type", "stock", "time_limit", "label"}, names)
            elif "BATCH_PARAMETERS" in rest:
                self.assertEqual(names, {"wait", "solutions"})
            else:
                self.assertEqual(names, set(re.findall(r'"(\w+)"', rest)), route)
            if route[1].startswith("/v1"):
                self.assertLess({"401", "403"}, set(self.operations[route]["responses"]))

    def test_replies_of_every_route(self):
        for path in ("/", "/dashboard/main.js", "/healthz", "/readyz", "/openapi.json",
                     "/v1/problems"):
            self.probe(200, "GET", path)
        self.probe(200, "GET", "/metrics")
        key = {"Idempotency-Key": "k"}
        created = self.probe(201, "POST", "/v1/jobs?wait=20", tiny(name="n"), key)
        job = created.json
        self.probe(200, "POST", "/v1/jobs", tiny(name="n"), key)
        self.probe(409, "POST", "/v1/jobs", tiny(), key)
        self.probe(400, "POST", "/v1/jobs", b"{")
        self.probe(422, "POST", "/v1/jobs", tiny(colour=1))
        self.probe(200, "POST", "/v1/preview?type=bin_packing&capacity=9", b"size\n4\n")
        for rows in (b"size\n4\ntotal 4\n", b"size\nfour\n4\n"):
            self.probe(200, "POST", "/v1/preview/table?type=bin_packing", rows)
        requests = {"jobs": [tiny(labels={"order": "1"})]}
        batch = self.probe(201, "POST", "/v1/batches?wait=20", requests, key).json
        self.probe(200, "POST", "/v1/batches", requests, key)
        self.probe(200, "GET", f"/v1/batches/{batch['id']}?solutions=false")
        self.probe(200, "POST", f"/v1/batches/{batch['id']}/cancel")
        self.probe(304, "GET", path_of(job), None, {"If-None-Match": created.headers["ETag"]})
        self.probe(200, "GET", path_of(job, "/solution?format=csv"))
        self.probe(200, "POST", "/v1/check", {**tiny(), "solution": {"patterns": []}})
        self.probe(422, "POST", "/v1/check", tiny())
        running = self.daemon.under_way(hard())
        queued = self.probe(201, "POST", "/v1/jobs", tiny()).json
        self.probe(404, "GET", path_of(queued, "/solution"))
        self.probe(200, "GET", "/v1/jobs?limit=2")
        self.probe(422, "GET", "/v1/jobs?limit=0")
        self.probe(200, "POST", path_of(queued, "/cancel"))
        self.daemon.cancel(running)
        tails = ("", "/progress", "/incumbents", "/events", "/request", "/solution")
        calls = [("GET", tail) for tail in tails] + [("POST", "/cancel"), ("DELETE", "")]
        for method, tail in calls:
            self.probe(204 if method == "DELETE" else 200, method, path_of(job, tail))
        for method, tail in calls:
            self.probe(404, method, path_of(job, tail))
        succeeded = {(method, path) for method, path, status in self.seen if status < 300}
        self.assertEqual(succeeded, set(self.operations))

    def test_examples_and_all_that_comes_of_them(self):
        body = self.resolve(self.operations["POST", "/v1/jobs"]["requestBody"])
        body = body["content"]["application/json"]
        schemas = self.document["components"]["schemas"]
        events = {"progress": "Progress", "incumbent": "Incumbent", "end": "Job"}
        self.assertEqual(list(body["examples"]), [entry["type"] for entry in self.problems])
        for entry in self.problems:
            with self.subTest(entry["type"]):
                name = entry["type"].title().replace("_", "")
                example = body["examples"][entry["type"]]["value"]
                self.assertEqual(example, entry["example"])
                Draft202012Validator.check_schema(entry["schema"])
                del entry["schema"]["$schema"]
                self.assertEqual(structure(schemas[f"{name}Request"]), structure(entry["schema"]))
                self.validate(example, body["schema"])
                job = self.probe(201, "POST", "/v1/jobs?wait=20", example).json
                self.validate(job["solution"], {"$ref": f"{SCHEMAS}{name}Solution"})
                self.probe(200, "GET", path_of(job, "/request"))
                question = {"problem": example["problem"], "solution": job["solution"]}
                self.validate(question, schemas["Check"])
                self.probe(200, "POST", "/v1/check", question)
                for message in self.daemon.events(job):
                    self.validate(message.data, {"$ref": SCHEMAS + events[message.name]})

    def test_a_plan_with_every_member(self):
        query = "stock=oak=6m:58:1:long&kerf=3&min_offcut=500&partial=true&wait=20"
        rows = b"name,material,length (mm),quantity\njamb,oak,2100,4\n"
        job = self.probe(201, "POST", f"/v1/jobs?{query}", rows).json
        self.assertEqual(set(job["solution"]), {"unit", "patterns", "uncut", "summary"})
        self.probe(200, "GET", path_of(job, "/request"))
        short = self.probe(201, "POST", "/v1/jobs?stock=6000:1:1&wait=20", rows).json
        self.assertTrue(short["shortage"])
        job["solution"]["summary"]["stranger"] = 1
        self.assertRaises(ValidationError, self.validate, job, {"$ref": f"{SCHEMAS}Job"})

    def test_the_python_types_are_current(self):
        written = subprocess.run([sys.executable, ROOT / "scripts/python_types.py"], text=True,
                                 input=json.dumps(self.document), capture_output=True, check=True)
        kept = (ROOT / "clients/python/cleave/problems.py").read_text()
        self.assertEqual(written.stdout, kept, "run make python-types")

    def test_schema_and_parser_agree_on_structure(self):
        verdicts = set()
        for entry in self.problems:
            validator = Draft202012Validator(entry["schema"])
            # The request as understood spells out every default, and so has more to mutate.
            start = self.daemon.solve(entry["example"])["solution"]
            request = self.daemon.expect(
                200, "POST", "/v1/jobs?dry_run=true", {**entry["example"], "start": start}
            )
            bare = {key: value for key, value in request.items() if key != "start"}
            starts = [each for each in mutants(request) if "'start'" in each[0]]
            for change, mutant in [*mutants(bare), *starts]:
                reply = self.daemon.call("POST", "/v1/jobs?dry_run=true", mutant)
                valid = validator.is_valid(mutant)
                verdicts.add((valid, reply.status))
                if valid and reply.status == 422 and BEYOND_STRUCTURE.search(reply.json["detail"]):
                    continue
                with self.subTest(f"{entry['type']}: {change}"):
                    self.assertEqual(reply.status, 200 if valid else 422, reply.content)
        self.assertEqual(verdicts, {(True, 200), (True, 422), (False, 422)})
