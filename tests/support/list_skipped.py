"""Says which tests were skipped, and what would let them run. Usage: list_skipped.py CTEST_JUNIT_FILE"""
import re
import sys
import textwrap
from collections import defaultdict
from xml.etree import ElementTree

# What GTEST_SKIP prints, or script_test.skip.
REMEDY = re.compile(r"(?:: Skipped\n|^skipped: )([^\[\n].*)", re.MULTILINE)


def describe_skipped(results: ElementTree.Element) -> str:
    names_by_remedy: dict[str, list[str]] = defaultdict(list)
    for test in results.iter("testcase"):
        if test.find("skipped") is not None:
            remedy = REMEDY.search(test.findtext("system-out", ""))
            names_by_remedy[remedy[1] if remedy else "the test gives no reason"].append(test.attrib["name"])
    if not names_by_remedy:
        return "No test was skipped."
    lines = ["Skipped tests, under what would let them run:"]
    for remedy_text, names in sorted(names_by_remedy.items()):
        lines += [f"  {remedy_text}", textwrap.indent("\n".join(sorted(names)), "      ")]
    return "\n".join(lines)


if __name__ == "__main__":
    print("\n" + describe_skipped(ElementTree.parse(sys.argv[1]).getroot()))
