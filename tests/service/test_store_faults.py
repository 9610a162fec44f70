"""A store whose files vanish, are damaged or have no room, and a system that is short of memory."""

import os
import random
import resource
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

from harness import ServiceTest, about_sqlite, eventually, path_of
from instances import hard, tiny

PAGE_BYTES = 4096


def bulky(items, **more):
    """Quick to solve, with a request of many pages in which each id can be found."""
    pieces = [{"size": 10, "id": f"marker-{k:06}-" + "x" * 100} for k in range(items)]
    return {"problem": {"type": "bin_packing", "capacity": 10, "items": pieces}, **more}


def restore_rescued(daemon, folder):
    """Start the daemon on the one copy in the folder, and return the ids of its jobs."""
    (daemon.database,) = folder.glob("**/*-rescued-*")
    return daemon.start().ids()


@about_sqlite
class LostFilesTest(ServiceTest):
    def remove(self, *suffixes):
        for suffix in suffixes:
            Path(f"{self.daemon.database}{suffix}").unlink()

    def assert_refuses(self):
        self.assert_problem(self.daemon.call("POST", "/v1/jobs", tiny()), 503, "deleted")
        self.assert_problem(self.daemon.call("GET", "/readyz"), 503, "deleted")
        self.daemon.get("/healthz")
        self.assertIn("was deleted", self.daemon.log.read_text())

    def test_without_its_log_no_acknowledged_job_is_lost(self):
        for suffixes in (["-wal"], ["-shm"], ["-wal", "-shm"]):
            job = self.daemon.solve(tiny())
            before = self.daemon.ids()
            self.remove(*suffixes)
            self.assert_refuses()
            self.daemon.kill()
            self.daemon.start()
            self.assertEqual(self.daemon.ids(), before)
            self.assertEqual(self.daemon.get(path_of(job)), job)

    def test_without_its_database_the_jobs_are_rescued(self):
        job = self.daemon.solve(tiny())
        self.remove("", "-wal", "-shm")
        self.assert_refuses()
        self.assertEqual(self.daemon.get(path_of(job)), job)
        self.daemon.kill()
        (copy,) = self.daemon.folder.glob("jobs.db-rescued-*")
        self.assertEqual(copy.stat().st_mode & 0o777, 0o600)
        copy.replace(self.daemon.database)
        self.daemon.start()
        self.assertEqual(self.daemon.ids(), [job["id"]])

    def test_so_they_are_if_it_follows_its_log(self):
        job = self.daemon.solve(tiny())
        for suffix in ("-wal", ""):
            self.remove(suffix)
            self.assert_refuses()
        self.daemon.kill()
        self.assertEqual(restore_rescued(self.daemon, self.daemon.folder), [job["id"]])

    def test_a_file_that_is_moved_back_serves_again(self):
        elsewhere = self.daemon.database.rename(self.daemon.folder / "elsewhere")
        self.assert_refuses()
        elsewhere.rename(self.daemon.database)
        self.daemon.get("/readyz")
        self.assertEqual(self.daemon.solve(tiny())["status"], "optimal")


@about_sqlite
class DamageTest(ServiceTest):
    FLAGS = ("--workers", "0")

    def break_page_with(self, text):
        """An overflow page begins with the number of the next one."""
        content = bytearray(self.daemon.database.read_bytes())
        page = content.index(text) // PAGE_BYTES * PAGE_BYTES
        content[page:page + 4] = b"\x7f\xff\xff\xff"
        self.daemon.database.write_bytes(content)

    def damaged_job(self):
        job = self.daemon.expect(201, "POST", "/v1/jobs", bulky(500), {"Idempotency-Key": "k"})
        behind = self.daemon.submit(tiny())
        self.daemon.stop()
        self.break_page_with(b"marker-00025")
        return job, behind

    def assert_fails_alone(self, job, behind):
        self.daemon.start("--workers", "1")
        self.assertEqual(self.daemon.solve(tiny())["status"], "optimal")
        self.assertEqual(self.daemon.wait(behind)["status"], "optimal")
        failed = self.daemon.wait(job)
        self.assertEqual(failed["state"], "failed")
        self.assertIn("damaged", failed["error"]["detail"])
        self.assertRegex(self.daemon.log.read_text(), f"job {job['id']} failed.*damaged")

    def test_a_damaged_request_fails_its_job_alone(self):
        job, behind = self.damaged_job()
        self.assert_fails_alone(job, behind)
        repeat = self.daemon.call("POST", "/v1/jobs", bulky(500), {"Idempotency-Key": "k"})
        self.assert_problem(repeat, 503, "damaged")
        self.assertEqual(self.daemon.call("DELETE", path_of(job)).status, 204)
        self.daemon.expect(201, "POST", "/v1/jobs", bulky(500), {"Idempotency-Key": "k"})

    def test_so_does_a_damaged_solution_of_a_job_that_was_running(self):
        job, behind = self.daemon.submit(tiny()), self.daemon.submit(tiny())
        self.daemon.stop()
        solution = "a" * 9000 + "middle" + "a" * 9000
        self.daemon.query(
            "INSERT INTO events (job, seq, kind, seconds, nodes, solution)"
            f" VALUES (1, 1, 2, 0, 0, '{solution}')"
        )
        self.daemon.query(
            "UPDATE jobs SET state = 'running', last_seq = 1, solution_seq = 1 WHERE number = 1"
        )
        self.break_page_with(b"middle")
        self.assert_fails_alone(job, behind)

    def test_and_a_request_that_is_missing(self):
        job, behind = self.daemon.submit(tiny()), self.daemon.submit(tiny())
        self.daemon.stop()
        self.daemon.query("DELETE FROM requests WHERE job = 1")
        self.assert_fails_alone(job, behind)

    def test_retention_gets_past_it(self):
        self.damaged_job()
        self.daemon.start("--workers", "1", "--retention", "0.1")
        eventually(lambda: not self.daemon.ids())


@about_sqlite
class SmallDiskTest(ServiceTest):
    FLAGS = None

    def setUp(self):
        super().setUp()
        self.disk = self.daemon.folder / "disk"
        self.disk.mkdir()
        command = ["mount", "-t", "tmpfs", "-o", "size=4m", "cleave-test", self.disk]
        if subprocess.run(command, capture_output=True).returncode != 0:
            self.skipTest("no file system can be mounted here")
        self.addCleanup(subprocess.run, ["umount", "--lazy", self.disk], check=True)
        self.daemon.database = self.disk / "jobs.db"
        self.daemon.start("--workers", "1")

    def fill_with_jobs(self, seed):
        sizes = random.Random(seed)
        for _ in range(2000):
            reply = self.daemon.call("POST", "/v1/jobs?wait=10", bulky(sizes.randint(1, 900)))
            if reply.status != 201:
                return self.assert_problem(reply, 507, "full")
        self.fail("the disk never filled")

    def fill_with_a_file(self):
        with self.assertRaises(OSError), (self.disk / "other").open("ab", buffering=0) as other:
            while True:
                other.write(bytes(PAGE_BYTES))

    def test_deleting_makes_room_again_and_again(self):
        for seed in range(3):
            self.fill_with_jobs(seed)
            for job in list(self.daemon.all_jobs()):
                self.assertEqual(self.daemon.call("DELETE", path_of(job)).status, 204)
            self.assertEqual(self.daemon.solve(bulky(100))["status"], "optimal")
            self.daemon.get("/readyz")

    def assert_unready(self):
        for _ in range(3):
            self.assert_problem(self.daemon.call("GET", "/readyz"), 503, "full")

    def leave_pages(self, count):
        self.fill_with_a_file()
        os.truncate(self.disk / "other", (self.disk / "other").stat().st_size - count * PAGE_BYTES)

    def test_a_few_free_blocks_do_not_make_it_ready(self):
        self.daemon.get("/readyz")
        self.daemon.query("PRAGMA wal_checkpoint(TRUNCATE)")
        self.leave_pages(3)
        self.assert_unready()
        self.assert_problem(self.daemon.call("POST", "/v1/jobs", tiny()), 507)
        (self.disk / "other").unlink()
        self.daemon.get("/readyz")

    def test_it_is_unready_while_what_was_refused_would_not_fit(self):
        self.restart("--workers", "0")
        self.leave_pages(100)
        batch = {"jobs": [bulky(6)] * 400}
        self.assert_problem(self.daemon.call("POST", "/v1/batches", batch), 507)
        self.assert_unready()
        (self.disk / "other").unlink()
        self.daemon.get("/readyz")
        self.daemon.expect(201, "POST", "/v1/batches", batch)

    def lose_the_database_without_room(self):
        ids = [self.daemon.solve(bulky(300))["id"] for _ in range(3)]
        self.daemon.query("PRAGMA wal_checkpoint(TRUNCATE)")  # or the rescue would make room by it
        self.fill_with_a_file()
        self.daemon.database.unlink()
        self.assert_problem(self.daemon.call("GET", "/readyz"), 503)
        eventually(lambda: "be saved" in self.daemon.log.read_text())
        return ids[::-1]

    def test_a_rescue_is_tried_until_there_is_room(self):
        ids = self.lose_the_database_without_room()
        self.assertIn("disk is full", self.daemon.log.read_text().split("be saved")[1])
        (self.disk / "other").unlink()
        eventually(lambda: "all jobs were copied" in self.daemon.log.read_text())
        self.daemon.stop()
        self.assertEqual(list(self.disk.glob("*partial*")), [])
        self.assertEqual(restore_rescued(self.daemon, self.disk), ids)

    def stop_before_the_rescue(self, temporary):
        self.daemon.environment["TMPDIR"] = str(temporary)
        self.restart(*ServiceTest.FLAGS)
        ids = self.lose_the_database_without_room()
        self.daemon.stop(status=1)
        self.assertEqual({file.name for file in self.disk.iterdir()},
                         {"other", "jobs.db-wal", "jobs.db-shm", "jobs.db-reserve"})
        return ids

    def test_a_stop_before_then_saves_the_jobs_on_another_disk(self):
        ids = self.stop_before_the_rescue(self.daemon.folder)
        self.assertEqual(restore_rescued(self.daemon, self.daemon.folder), ids)

    def test_or_says_that_they_are_lost(self):
        self.stop_before_the_rescue(self.disk)
        self.assertRegex(self.daemon.log.read_text(), "jobs.db are lost.*full")

    def restart_without_a_byte(self, *flags):
        self.fill_with_jobs(1)
        self.daemon.stop()
        self.fill_with_a_file()
        self.daemon.start(*flags)

    def test_deleting_works_where_another_program_took_the_last_byte(self):
        self.restart_without_a_byte()
        self.assert_problem(self.daemon.call("GET", "/readyz"), 503, "full")
        for job in list(self.daemon.all_jobs()):
            self.assertEqual(self.daemon.call("DELETE", path_of(job)).status, 204)
        self.assertEqual(self.daemon.solve(tiny())["status"], "optimal")

    def test_and_so_does_retention(self):
        self.restart_without_a_byte("--retention", "0.1")
        eventually(lambda: not self.daemon.ids())
        eventually(lambda: self.daemon.database.stat().st_size < 200_000)
        self.daemon.get("/readyz")
        self.daemon.submit(bulky(100))
        self.daemon.stop()
        with closing(sqlite3.connect(self.daemon.database)) as database:
            self.assertEqual(database.execute("PRAGMA integrity_check").fetchall(), [("ok",)])


class HiddenLimitTest(ServiceTest):
    """The daemon cannot see that the room is used up, as under a quota."""

    FLAGS = ("--workers", "0")

    def set_limit(self, size):
        if not self.daemon.url:
            limits = (size or resource.RLIM_INFINITY, resource.RLIM_INFINITY)
            return resource.prlimit(self.daemon.process.pid, resource.RLIMIT_FSIZE, limits)
        self.daemon.query(
            "CREATE OR REPLACE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN"
            f" IF pg_table_size(TG_RELID) > {size or 'NULL'} THEN RAISE disk_full; END IF;"
            " RETURN NULL; END $$; CREATE OR REPLACE TRIGGER quota AFTER INSERT ON requests"
            " FOR EACH ROW EXECUTE FUNCTION refuse()"
        )

    def test_it_is_unready_from_the_first_refusal_until_there_is_room(self):
        job = self.daemon.submit(tiny())
        self.set_limit(600_000)
        names = [{"size": 1, "id": os.urandom(50).hex()} for _ in range(9000)]
        large = {"problem": {"type": "bin_packing", "capacity": 1, "items": names}}
        self.assert_problem(self.daemon.call("POST", "/v1/jobs", large), 507)
        self.daemon.cancel(job)  # a smaller change that fits
        for _ in range(3):
            self.assert_problem(self.daemon.call("GET", "/readyz"), 503, "full")
        self.set_limit(None)
        self.daemon.get("/readyz")
        self.assertEqual(self.daemon.ids(), [job["id"]])
        self.daemon.submit(large)
        self.daemon.assert_intact()

    @about_sqlite
    def test_or_until_a_smaller_job_is_accepted(self):
        self.set_limit(600_000)
        self.assert_problem(self.daemon.call("POST", "/v1/jobs", bulky(9000)), 507)
        self.assert_problem(self.daemon.call("GET", "/readyz"), 503, "full")
        self.daemon.submit(tiny())
        self.daemon.get("/readyz")


class ShortMemoryTest(ServiceTest):
    def test_a_job_that_is_taken_up_meanwhile_is_queued_again(self):
        blocker = self.daemon.under_way(hard())
        job = self.daemon.submit(
            {"problem": {"type": "bin_packing", "capacity": 1, "items": [{"size": 1}] * 100_000}}
        )
        # A new process has no freed memory left over from reading the request.
        self.daemon.stop()
        self.daemon.start()
        eventually(lambda: self.daemon.get(path_of(blocker))["state"] == "running")
        pid = self.daemon.process.pid
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[5])
        if pages * PAGE_BYTES > 1 << 40:
            self.skipTest("a sanitizer cannot work under a cap on its memory")
        usual = resource.prlimit(pid, resource.RLIMIT_DATA)
        resource.prlimit(pid, resource.RLIMIT_DATA, (pages * PAGE_BYTES + (8 << 20), usual[1]))
        self.daemon.cancel(blocker)
        eventually(lambda: f"job {job['id']} queued again" in self.daemon.log.read_text())
        resource.prlimit(pid, resource.RLIMIT_DATA, usual)
        self.assertEqual(self.daemon.wait(job)["objective"], 100_000)
