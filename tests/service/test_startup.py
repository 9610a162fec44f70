"""Flags, and the files and addresses that the daemon refuses."""

import sqlite3
import stat
from contextlib import closing

from harness import ServiceTest, about_sqlite, run_cleaved
from instances import tiny


@about_sqlite
class StartupTest(ServiceTest):
    FLAGS = None

    def assert_refuses(self, words, listen="127.0.0.1:0", database=None):
        done = run_cleaved("--listen", listen, "--db", database or self.daemon.database)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertIn(words, done.stderr)
        return done.stderr

    def assert_refuses_untouched(self, words):
        def files():
            return {file.name: file.read_bytes() for file in self.daemon.folder.iterdir()}

        before = files()
        self.assert_refuses(words)
        self.assertEqual(files(), before)

    def execute(self, sql):
        with closing(sqlite3.connect(self.daemon.database)) as database:
            database.executescript(sql)

    def test_help_and_version(self):
        done = run_cleaved("--help")
        self.assertEqual(done.returncode, 0)
        for name in ("listen", "db", "workers", "max-body", "job-memory"):
            self.assertIn(f"--{name} ", done.stdout)
            self.assertIn(f"CLEAVE_{name.upper().replace('-', '_')}", done.stdout)
        self.assertRegex(
            run_cleaved("--version").stdout,
            r"^cleaved \d+\.\d+\.\d+ \(opens database formats 1 to 3\)\n$",
        )

    def test_a_mistake_in_a_flag_is_named(self):
        safe = {"CLEAVE_LISTEN": "127.0.0.1:0", "CLEAVE_DB": str(self.daemon.database)}
        for flags, env, words in [
            (["--wrkers", "1"], {}, "--wrkers"),
            (["--workers"], {}, "--workers"),
            (["--workers", "-1"], {}, "--workers takes"),
            (["--max-body", "64X"], {}, "--max-body takes"),
            (["serve"], {}, "serve"),
            ([], {"CLEAVE_JOB_MEMORY": "0"}, "CLEAVE_JOB_MEMORY takes"),
        ]:
            done = run_cleaved(*flags, env=safe | env)
            self.assertEqual(done.returncode, 2)
            self.assertIn(words, done.stderr)

    def test_variables_stand_in_for_flags_which_override_them(self):
        env = {"CLEAVE_LISTEN": "localhost:0", "CLEAVE_WORKERS": "0", "CLEAVE_MAX_BODY": "1"}
        self.daemon.launch(["--max-body=1M"], env)
        self.assertEqual(self.daemon.submit(tiny(), "wait=0.1")["state"], "queued")
        self.assertTrue((self.daemon.folder / "cleave.db").exists())

    def test_the_database_is_private(self):
        self.daemon.start().solve(tiny())
        files = list(self.daemon.folder.glob("jobs.db*"))
        self.assertEqual([stat.S_IMODE(file.stat().st_mode) for file in files], [0o600] * 4)

    def test_a_second_daemon_is_refused(self):
        self.daemon.start()
        self.assert_refuses("another daemon")
        self.assert_refuses("in use", f"127.0.0.1:{self.daemon.port}", self.daemon.folder / "b.db")
        self.assertEqual(self.daemon.solve(tiny())["status"], "optimal")

    def test_a_newer_format_is_refused(self):
        self.daemon.start().stop()
        self.execute("PRAGMA user_version = 1000")
        self.assert_refuses_untouched("newer")

    def test_another_programs_database_is_refused(self):
        self.execute("CREATE TABLE recipes (name)")
        self.assert_refuses_untouched("another program")

    def test_a_file_that_is_no_database_is_refused(self):
        self.daemon.database.write_text("length,quantity\n2100,8\n" * 100)
        self.assert_refuses_untouched("not a database")

    def test_a_place_that_cannot_hold_a_database_is_refused(self):
        self.assert_refuses("No such file", database=self.daemon.folder / "absent" / "jobs.db")
        self.assertNotIn("secret", self.assert_refuses("URL", database="none://user:secret@/jobs"))

    def test_only_loopback_addresses_are_served_without_tokens(self):
        # With no place for its database, the daemon could not serve even if it took the address.
        nowhere = self.daemon.folder / "absent" / "jobs.db"
        for address in ("0.0.0.0:0", "[::]:0"):
            self.assert_refuses("loopback", address, nowhere)
        for address in ("8080", "127.0.0.1", "127.0.0.1:65536"):
            self.assert_refuses("HOST:PORT", address, nowhere)
