"""A script for osrm-contract keeps working when only the program's name changes."""
import script_test
from archives import V6, Archive, part
from contract_case import ContractTest
from extraction import read_source_names
from towns import FOOT, random_town
from traffic import Traffic, segment_ids


class Flags(ContractTest):
    def setUp(self) -> None:
        super().setUp()
        self.town = self.extract(random_town(1, side=3, profile=FOOT))

    def test_that_change_no_result(self) -> None:
        extracted, base = self.files(), "map/town.osrm"
        self.contract()
        self.assert_serves(self.town)
        expected = self.files()
        for arguments in (
                ["map/town"], ["map/town.osm.pbf"], ["-i", base], [f"--input={base}"],
                ["-t", "2", base], [base, "-t3"], [base, "--threads=1"], [base, "-l", "DEBUG"],
                [base, "--core", "0.8"], [base, "-k", "1"], [base, "--level-cache"], [base, "-o"], ["-o", base],
                [base, "--edge-weight-updates-over-factor", "2"],
                [base, "--parse-conditionals-from-now", "1700000000", "--time-zone-file", "zones.geojson"]):
            with self.subTest(arguments):
                self.start_afresh(extracted)
                result = self.attempt(*arguments)
                self.assertEqual(result.returncode, 0, result.stderr)
                self.assertTrue(self.files() == expected)

    def test_that_only_print(self) -> None:
        for flag, text in (("-h", "--segment-speed-file"), ("--help", "--turn-penalty-file"), ("-v", "roadcut"),
                           ("--version", "roadcut"), ("--list-inputs", "required .osrm.ebg\n")):
            self.assertIn(text, self.roadcut("contract", self.base, flag))
        self.assertFalse(part(self.base, "hsgr").exists())

    def test_that_are_refused(self) -> None:
        self.assert_refused("--threads", "--threads", "0", status=2)
        self.assert_refused("--max-cell-sizes", "--max-cell-sizes", "128", status=2)
        self.assertEqual(self.attempt().returncode, 2)

    def test_conditional_restrictions_are_never_dropped_in_silence(self) -> None:
        one_restriction = (1).to_bytes(8, "little") + bytes(24)
        Archive(V6).add("/common/conditional_restrictions", 32, one_restriction).write(part(self.base, "restrictions"))
        self.assert_refused("--parse-conditionals-from-now", "--parse-conditionals-from-now=1700000000", status=2)
        self.contract("--parse-conditionals-from-now=0")

    def test_verbosity(self) -> None:
        matches_nothing = Traffic([[(1, 2, 30)]])
        self.assertIn("town.osrm.hsgr", self.contract("--verbosity", "INFO"))
        self.assertEqual(self.contract("--verbosity", "WARNING"), "")
        self.assertIn("speeds1.csv", self.contract("--verbosity", "WARNING", traffic=matches_nothing))
        self.assertEqual(self.contract("--verbosity", "error", traffic=matches_nothing), "")
        self.assert_refused(r"absent\.csv", "-l", "ERROR", "--segment-speed-file", "absent.csv")
        self.assert_refused(r"\A\Z", "-l", "NONE", "--segment-speed-file", "absent.csv")

    def test_a_speed_over_the_factor_is_logged(self) -> None:
        ids = segment_ids(self.town)[0]
        flags = ["--verbosity=WARNING", "--edge-weight-updates-over-factor=2"]
        self.assertIn("%d,%d" % ids, self.contract(*flags, traffic=Traffic([[ids + (9000,)]])))
        self.assertEqual(self.contract(*flags, traffic=Traffic([[ids + (1,)]])), "")

    def test_output_moves_the_hierarchy_alone(self) -> None:
        self.contract("--output", "other.osrm")
        self.assertFalse(part(self.base, "hsgr").exists())
        (self.folder / "other.osrm.hsgr").rename(part(self.base, "hsgr"))
        self.assert_serves(self.town)

    def test_as_many_speed_files_as_the_server_can_name(self) -> None:
        self.contract(traffic=Traffic([[]] * 254))
        self.assertEqual(read_source_names(self.base), ["lua profile", *(f"speeds{n}" for n in range(1, 255))])
        self.assert_refused("--segment-speed-file", *Traffic([[]] * 255).write(self.folder), status=2)


if __name__ == "__main__":
    script_test.main()
