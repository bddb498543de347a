"""What the tests of STS's optional parts share."""
from harness import CliTest, Result


class StsPartTest(CliTest):
    """Its tests are skipped when `probe` says that the part was left out of the build."""

    probe = ""

    def setUp(self) -> None:
        super().setUp()
        if "was built without" in self.sts(self.probe).err:
            self.skipTest("this part is not in the build")

    def sts(self, source: str, *flags: str, env: dict[str, str] | None = None) -> Result:
        return self.esokit(*flags, self.write("main.sts", source), env=env)

    def assert_prints(self, result: Result, expected: str) -> None:
        self.assertEqual((result.status, result.out), (0, expected), result.err)

    def assert_stopped(self, result: Result, limit: str) -> None:
        self.assertEqual(result.status, 4, result.err)
        self.assertIn(limit, result.err)
