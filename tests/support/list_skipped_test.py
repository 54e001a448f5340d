"""The last lines of `./run test`, from the results of a real ctest."""
import subprocess
from xml.etree import ElementTree

import script_test
from list_skipped import describe_skipped

TESTS = r"""
add_test(passes true)
add_test(Suite.NeedsMaps printf "[ RUN      ] Suite.NeedsMaps\na.cpp:3: Skipped\nfetch maps\n[  SKIPPED ]\n")
set_tests_properties(Suite.NeedsMaps PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED")
add_test(script sh -c "echo skipped: install a browser && exit 77")
set_tests_properties(script PROPERTIES SKIP_RETURN_CODE 77)
"""


class SkippedTests(script_test.FolderTest):
    def describe(self, *options: str) -> str:
        (self.folder / "CTestTestfile.cmake").write_text(TESTS)
        subprocess.run(["ctest", "--quiet", "--output-junit", "results.xml", *options], cwd=self.folder, check=True)
        return describe_skipped(ElementTree.parse(self.folder / "results.xml").getroot())

    def test_stand_under_their_remedies(self) -> None:
        self.assertEqual([line.strip() for line in self.describe().splitlines()[1:]],
                         ["fetch maps", "Suite.NeedsMaps", "install a browser", "script"])

    def test_may_be_none(self) -> None:
        self.assertEqual(self.describe("-R", "passes"), "No test was skipped.")


if __name__ == "__main__":
    script_test.main()
