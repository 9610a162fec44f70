"""A backup takes the place of the database, and the old write-ahead log is still beside it."""

import os
import shutil
import subprocess

from harness import ServiceTest, about_sqlite
from instances import tiny


@about_sqlite
class RestoreTest(ServiceTest):
    FLAGS = ("--workers", "0")

    def setUp(self):
        """Two backups of one job, of which only the cold one is in WAL mode, and further jobs."""
        super().setUp()
        self.kept = [self.daemon.submit(tiny())["id"]]
        self.vacuumed = self.daemon.folder / "vacuumed.db"
        self.daemon.query(f"VACUUM INTO '{self.vacuumed}'")
        self.daemon.stop()
        self.cold = shutil.copy(self.daemon.database, self.daemon.folder / "cold.db")
        self.daemon.start(*self.FLAGS).expect(201, "POST", "/v1/batches", {"jobs": [tiny()] * 90})
        self.restart(*self.FLAGS)
        self.daemon.submit(tiny())
        self.all = self.daemon.ids()

    def assert_starts_with(self, ids):
        self.daemon.start(*self.FLAGS)
        self.assertEqual(self.daemon.ids(), ids)
        self.daemon.assert_intact()

    def test_moved_over_the_file_of_a_running_daemon(self):
        self.cold.replace(self.daemon.database)
        self.daemon.stop()
        self.assert_starts_with(self.kept)
        self.daemon.kill()
        (rescued,) = self.daemon.folder.glob("jobs.db-rescued-*")
        rescued.replace(self.daemon.database)
        self.assert_starts_with(self.all)

    def test_copied_into_it(self):
        shutil.copy(self.vacuumed, self.daemon.database)
        self.assert_problem(self.daemon.call("POST", "/v1/jobs", tiny()), 503)
        self.daemon.stop(status=1)
        self.assertIn("jobs.db was overwritten", self.daemon.log.read_text())
        self.assert_starts_with(self.kept)

    def test_after_a_crash_the_old_log_is_kept_for_the_old_file(self):
        self.daemon.kill()
        old = self.daemon.database.rename(self.daemon.folder / "old.db")
        self.vacuumed.rename(self.daemon.database)
        self.assert_starts_with(self.kept)
        (stale,) = self.daemon.folder.glob("jobs.db-stale-wal-*")
        self.assertIn(f"set aside as {stale}", self.daemon.log.read_text())
        self.daemon.stop()
        stale.rename(f"{old}-wal")
        self.daemon.database = old
        self.assert_starts_with(self.all)

    def test_a_cold_copy_after_a_crash(self):
        try:
            os.setxattr(self.cold, "user.test", b"")
        except OSError:
            self.skipTest("this file system has no extended attributes")
        self.daemon.kill()
        self.daemon.database.unlink()
        shutil.copyfile(self.cold, self.daemon.database)
        self.assert_starts_with(self.kept)

    def test_a_log_that_was_copied_along_with_its_file_is_not_stale(self):
        self.daemon.kill()
        files = list(self.daemon.folder.glob("jobs.db*"))
        self.daemon.database = self.daemon.folder / "moved" / "jobs.db"
        self.daemon.database.parent.mkdir()
        subprocess.run(["cp", "-a", *files, self.daemon.database.parent], check=True)
        self.assert_starts_with(self.all)
