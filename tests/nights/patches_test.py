"""Patches over a map that follows a server. Usage: patches_test.py ROADCUT"""
import gzip

import script_test
from night_test import NightTest, change_path
from town import all_streets, utc

STREET = 30


def change(content: str) -> str:
    return f'<osmChange version="0.6">{content}</osmChange>'


def street(way: int, version: int, ends: tuple[int, int] | None = None, attributes: str = "") -> str:
    nodes = "".join(f'<nd ref="{node}"/>' for node in ends or all_streets()[way])
    return f'<way id="{way}" version="{version}" {attributes}>{nodes}<tag k="highway" v="residential"/></way>'


class Patches(NightTest):
    def setUp(self) -> None:
        super().setUp()
        self.offer_with_changes()
        self.assert_builds_todays_town()

    def patch(self, *contents: str, **keys: object) -> None:
        names = [f"patch{number}.osc" for number in range(len(contents))]
        for name, content in zip(names, contents):
            (self.folder / name).write_text(change(content))
        self.configure(patches=names, **keys)

    def restore_street(self, version: int) -> None:
        self.patch(f"<modify>{street(STREET, version)}</modify>")
        self.town.streets[STREET] = all_streets()[STREET]

    def test_a_patch_applies_whatever_the_versions_say_and_removing_it_undoes_it(self) -> None:
        self.pass_night(closed_street=STREET)
        self.assert_builds_todays_town()
        self.assertNotIn("patches", self.manifest())
        self.restore_street(version=1)
        self.assert_builds_todays_town()
        self.assertEqual(self.rows[0]["reason"].split(";")[0], "patches changed")
        self.assertEqual([patch["name"] for patch in self.manifest()["patches"]], ["patch0.osc"])
        newer = f"patch0.osc has version 1 of way {STREET}, but the map has the newer version 2"
        self.assertIn(newer, self.log)
        self.assertRegex(self.build(), "^skipped")
        self.assertIn(newer, self.log)

        self.pass_night(closed_street=50)
        self.assert_builds_todays_town()
        self.configure()
        del self.town.streets[STREET]
        self.assert_builds_todays_town()

    def test_a_patch_is_needless_once_the_map_is_repaired(self) -> None:
        self.pass_night(closed_street=STREET)
        self.restore_street(version=3)
        self.assertRegex(self.build(), "^skipped: .*the files are those of build 000001")
        self.assertNotIn("patch0.osc", self.log)
        self.pass_night()
        self.server.files[change_path(self.town.number)] = gzip.compress(
            change(f"<modify>{street(STREET, 3)}</modify>").encode())
        for night in ("repairs the map", "is skipped", "copies its graph"):
            if night == "copies its graph":
                self.configure(patches=["patch0.osc"], seed=2)
            self.build()
            self.assertIn("patch0.osc no longer changes anything", self.log, night)
            self.assert_graph_is_todays()

    def test_patches_apply_in_their_order_and_leave_the_maps_date(self) -> None:
        later = f'timestamp="{utc(self.town.time + 999)}"'
        self.patch(f'<delete><way id="{STREET}" version="9"/><way id="50" version="1"/></delete>',
                   f"<modify>{street(STREET, 1, attributes=later)}</modify>")
        del self.town.streets[50]
        self.assert_builds_todays_town()
        self.assertNotIn("warning", self.log)
        self.assertEqual(self.manifest()["map_timestamp"], utc(self.town.time))

    def test_each_patch_of_an_editor_has_its_own_new_ways(self) -> None:
        self.patch(*(f"<create>{street(-1, 0, ends)}</create>" for ends in ((1, 14), (2, 15))))
        self.town.streets |= {1001: (1, 14), 1002: (2, 15)}
        self.assert_builds_todays_town()
        self.assertNotIn("warning", self.log)

    def test_a_patch_covers_every_extract_of_a_region(self) -> None:
        for name in ("a.pbf", "b.pbf"):
            (self.folder / name).write_bytes(self.town.extract())
        self.patch(f'<delete><way id="{STREET}"/></delete>', extract=["a.pbf", "b.pbf"])
        del self.town.streets[STREET]
        self.assert_builds_todays_town()

    def test_a_patch_mends_a_map_that_was_rolled_back_which_stays_barred_without_it(self) -> None:
        self.pass_night(closed_street=STREET)
        self.pass_night(closed_street=50)
        self.assert_builds_todays_town()
        self.roadcut("rollback", "regions.yaml", "--region", "town")
        self.restore_street(version=3)
        self.assert_builds_todays_town()
        self.configure()
        self.assertRegex(self.build(), "^skipped: this input was rolled back")
        self.assert_graph_is_todays()

    def test_a_patch_that_is_missing_or_damaged_fails_the_night(self) -> None:
        self.configure(patches="fix.osc")
        self.assertRegex(self.build(), "^failed: fix.osc: there is no such file; correct 'patches'")
        (self.folder / "fix.osc").write_text(change("<modify>"))
        self.assertRegex(self.build(), "^failed: fix.osc: ")
        self.assert_graph_is_todays()


if __name__ == "__main__":
    script_test.main()
