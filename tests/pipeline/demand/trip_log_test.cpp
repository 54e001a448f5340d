#include <gmock/gmock.h>
#include <zlib.h>

#include <map>

#include "osm_import/io/text.h"
#include "pipeline/demand/node_demand.h"
#include "pipeline/support/errors.h"
#include "tests/support/graph_files.h"

namespace roadcut::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using namespace std::string_literals;

using WeightsByNode = std::map<NodeId, float>;

/// A street of four nodes, 0.1 degrees apart: 0 lies at 41.1, -8.6, and 3 at 41.4, -8.3.
class TripLogs : public ::testing::Test {
  protected:
    TripLogs() {
        input.graph = simple_graph(4, std::vector<NodeId>{0, 1, 2}, std::vector<NodeId>{1, 2, 3});
        input.latitude = {41.1F, 41.2F, 41.3F, 41.4F};
        input.longitude = {-8.6F, -8.5F, -8.4F, -8.3F};
    }

    void set(std::string_view key, std::string_view value) {
        std::ranges::find(log_option_keys(), key, &LogOptionKey::name)->apply(options, value);
    }

    WeightsByNode read(const std::string& text) {
        const NodeDemand demand =
            read_node_demand({folder.write("log.csv", text), options, places}, {graph_path, input});
        reading = demand.reading;
        WeightsByNode weights;
        for (NodeId v = 0; v < demand.weight.size(); ++v) {
            if (demand.weight[v] > 0) weights[v] = demand.weight[v];
        }
        return weights;
    }

    std::string refusal(const std::string& text) {
        return refusal_of([&] { read(text); }).substr(folder.path().string().size());
    }

    TemporaryFolder folder;
    std::filesystem::path graph_path = folder.path();
    UndirectedInput input;
    LogOptions options;
    std::filesystem::path places;
    LogReading reading;
    const WeightsByNode one_trip{{0, 1.0F}, {2, 1.0F}};
};

TEST_F(TripLogs, ReadTheSameHoweverTheyWereSaved) {
    const std::string clean = "lat,lon\n41.1,-8.6\n41.3,-8.4\n";
    std::string utf16 = "\xff\xfe";
    for (const char c : clean) utf16 += {c, '\0'};
    gzFile packed = gzopen((folder / "packed").c_str(), "wb");
    gzputs(packed, clean.c_str());
    gzclose(packed);
    for (const std::string& text :
         {clean, utf16, file_bytes(folder / "packed"), "\xef\xbb\xbflat,lon\r\n41.1,-8.6\r\n\r\n,\r\n41.3,-8.4"s,
          "lat;lon\r41,1;-8,6\r41,3;-8,4\r"s, "lat\tname\tlon\n41.1\t\t-8.6\n41.3\ta, b\t-8.4\n"s,
          "lat | lon\n41.1 | -8.6\n41.3 | -8.4\n"s, "lat   lon\n 41.1  -8.6\n 41.3  -8.4\n"s,
          "\"lat\",\"lon\"\n\"41,1\",\"-8,6\"\n\"41,3\",\"-8,4\"\n"s,
          "sep=;\nBreitengrad;L\xe4ngengrad;\n41,1;-8,6;\n41,3;-8,4;\n"s,
          "\"Trips, by lat and lon\nFields,lat,lon\nRows,2\n\nlon,id,lat\n-8.6,a,41.1\n-8.4,b,41.3\n"s,
          "note,lat,lon\n\"two\nlines, \"\"quoted\"\"\",41.1,-8.6\n\"Joe's\" 5\" sign,41.3,-8.4\n"s,
          "id;\"a wrapped\ntitle\";lat;lon\n1;a;41.1;-8.6\n2;b;41.3;-8.4\n"s,
          "lat,lon\n41.1,-8.6\nlat,lon\nid,Longitude,Latitude\n7,-8.4,41.3\n"s,
          "lat,lon\n41°06'00\"N,8°36'W\n+4.13e1,\u22128.\uff14\n"s, "lat,lon\n41.1,351.4\nN 41.3°,'-8.4\n"s}) {
        EXPECT_EQ(read(text), one_trip) << text;
        EXPECT_EQ(reading.account.rows, 2) << text;
        EXPECT_EQ(reading.account.places_skipped(), 0) << text;
    }
}

TEST_F(TripLogs, HaveTheirColumnsFoundAmongOthers) {
    for (const std::string header :
         {"pickup_latitude,pickup_longitude,dropoff_latitude,dropoff_longitude", "from_lat,from_lng,to_lat,to_lng",
          "Start Station Latitude,Start Station Longitude,End Station Latitude,End Station Longitude",
          "startLat,startLong,endLat,endLong", "LAT1,LON1,LAT2,LON2", "olat,olon,dlat,dlon", "lat,lon,lat,lon",
          "Latitude (generated),Longitude (generated),Latitud,Longitud", "Lat (°N),Lon (°E),to lat,to lon",
          "YGCSWGS84,XGCSWGS84,纬度,经度", "start_y,start_x,end_y,end_x"}) {
        EXPECT_EQ(read("plate,passenger_count," + header +
                       ",long_trip,lat_accel,long_accel,Location\n"
                       "7,3,41.1,-8.6,41.3,-8.4,1,0.1,0.2,\"(41.4, -8.3)\"\n"),
                  one_trip)
            << header;
    }
    EXPECT_EQ(read("geo_x,geo_y,geo_lon,geo_lat\n3143567,1693456,-8.6,41.1\n1,1,-8.4,41.3\n"), one_trip);
}

TEST_F(TripLogs, MayHoldBothCoordinatesInOneField) {
    for (const std::string text :
         {"id,LOCATION\n1,\"(41.1, -8.6)\"\n2,\"41.3,-8.4\"\n",
          "id,the_geom\n1,POINT (-8.6 41.1)\n2,POINT Z(-8.4 41.3 7)\n", "id;lng_lat\n1;-8,6 41,1\n2;-8.4,41.3\n",
          "id,POLYLINE\n1,\"[[-8.6,41.1],[-8.5,41.2],[-8.4,41.3]]\"\n2,[]\n",
          "id,wkt\n1,\"LINESTRING(-8.6 41.1, -8.5 41.2, -8.4 41.3)\"\n"}) {
        EXPECT_EQ(read(text), one_trip) << text;
    }
}

TEST_F(TripLogs, HaveTheOrderOfAPairFromItsNameRatherThanItsBrackets) {
    const auto expect_order = [&](const std::string& name, const std::string& one, const std::string& other) {
        for (const std::string brackets : {"[]", "()", "{}", "  "}) {
            const auto row = [&](const std::string& pair) { return "7;" + (brackets[0] + pair + brackets[1]) + "\n"; };
            EXPECT_EQ(read("id;" + name + "\n" + row(one) + row(other)), one_trip) << name << brackets;
        }
        EXPECT_EQ(read("id;" + name + "\n7;[(" + one + ") , (" + other + ")]\n"), one_trip) << name;
        EXPECT_EQ(read("id;" + name + "\n7;[[" + one + "], [" + other + "]]\n"), one_trip) << name;
    };
    for (const std::string name :
         {"start_latlng", "startLatLng", "STARTLATLON", "GPSLatLong", "Lat/Long", "latlngs", "latitudelongitude",
          "Position (Latitude, Longitude)", "Start Lat Lng", "pickup_yx", "y_x"})
        expect_order(name, "41.1, -8.6", "41.3, -8.4");
    for (const std::string name : {"end_lnglat", "LongLat", "pickuplonlat", "longitude-latitude", "XY"})
        expect_order(name, "-8.6, 41.1", "-8.4, 41.3");

    // These formats have an order of their own.
    EXPECT_EQ(read("id;lat_lng\n1;POINT(-8.6 41.1)\n2;{'coordinates': [-8.4, 41.3], 'type': 'Point'}\n"), one_trip);
    EXPECT_EQ(read("salon_lat,salon_lon\n41.1,-8.6\n41.3,-8.4\n"), one_trip);
    for (const char* column : {"ref_latlng", "2"}) {
        options = {};
        set("points", column);
        expect_order("ref_latlng", "41.1, -8.6", "41.3, -8.4");
    }
}

// The doubles -8.6, 41.1, -8.4, 41.3 and 7 as Python's struct packs them, little-endian unless named otherwise.
const std::string kWkbStart = "33333333333321C0CDCCCCCCCC8C4440";
const std::string kWkbEnd = "CDCCCCCCCCCC20C06666666666A64440";
const std::string kWkbStartBigEndian = "C02133333333333340448CCCCCCCCCCD";
const std::string kWkbHeight = "0000000000001C40";

TEST_F(TripLogs, MayHoldPointsInHexadecimalWkb) {
    const std::string second_row = "\n2,0101000000" + kWkbEnd + "\n";
    for (const std::string& point : {
             "0101000000" + kWkbStart,
             "0000000001" + kWkbStartBigEndian,
             "0101000020E6100000" + kWkbStart,
             "0020000001000010E6" + kWkbStartBigEndian,
             "0101000020A2100000" + kWkbStart,                             // ETRS89
             "01010000A0E6100000" + kWkbStart + kWkbHeight,                // Z
             "0101000040" + kWkbStart + kWkbHeight,                        // M
             "01010000E0E6100000" + kWkbStart + kWkbHeight + kWkbHeight,   // both
             "01E9030000" + kWkbStart + kWkbHeight,                        // ISO's 1001
             "00000007D1" + kWkbStartBigEndian + kWkbHeight,               // 2001
             "01B90B0000" + kWkbStart + kWkbHeight + kWkbHeight,           // 3001
             "0104000020E6100000010000000000000001" + kWkbStartBigEndian,  // a multipoint
             "\\x0101000020e6100000" + lower_case(kWkbStart),
             "\\\\x0101000000" + kWkbStart,
             "0x0101000000" + kWkbStart,
         }) {
        EXPECT_EQ(read("id,geom\n1," + point + second_row), one_trip) << point;
    }
    const std::string line =
        "0102000000"
        "03000000" +
        kWkbStart + kWkbHeight + kWkbHeight + kWkbEnd;
    for (const std::string name : {"wkb_geometry", "geog", "route_ewkb", "geom_4326", "Abfahrt"})
        EXPECT_EQ(read(name + "\n" + line + "\n"), one_trip) << name;
    EXPECT_EQ(read("id,origin,destination\n1,0101000000" + kWkbStart + ",\n2,,0101000000" + kWkbEnd + "\n"), one_trip);
    set("points", "2");
    EXPECT_EQ(read("1,0101000000" + kWkbStart + second_row), one_trip);
}

TEST_F(TripLogs, SkipEmptyAndDamagedGeometries) {
    std::string text = "geom\n0101000000" + kWkbStart + "\n";
    for (const std::string& geometry :
         {"0101000020E6100000000000000000F87F000000000000F87F"s, "010200000000000000"s, "POINT EMPTY"s,
          "0101000000" + kWkbStart.substr(1), "0101000000" + kWkbStart + "00", "0201000000" + kWkbStart,
          "0101000080" + kWkbStart, "0102000000FFFFFFFF" + kWkbStart, "0103000000" + kWkbStart,
          "0101000000000000000000F07F" + kWkbHeight})
        text += geometry + "\n";
    read(text);
    EXPECT_EQ(reading.account.summary(),
              "11 rows, 1 places used, 10 skipped (3 empty, first in row 3; 7 unreadable, first in row 6)");
}

TEST_F(TripLogs, AreRefusedForAnSridThatIsNotInDegrees) {
    for (const std::string& point : {"0101000020110F0000" + kWkbStart, "SRID=3857;POINT(-957348 5027103)"s}) {
        EXPECT_THAT(refusal("id,geom\n1," + point + "\n"),
                    AllOf(HasSubstr("row 2: the geometry has SRID 3857"), HasSubstr("ST_Transform")));
    }
    EXPECT_EQ(read("id,geom\n1,SRID=4326;POINT(-8.6 41.1)\n2,SRID=4269;POINT(-8.4 41.3)\n"), one_trip);
}

TEST_F(TripLogs, OfZonesOrStationsAreToldToGiveTheirPlaces) {
    const auto asks_for_places =
        AllOf(HasSubstr("zones or stations need their places"), HasSubstr("--demand-places"), Not(HasSubstr("-nodes")));
    for (const std::string header :
         {"PULocationID,DOLocationID", "pulocationid,dolocationid", "start_station_id,end_station_id", "OTAZ,DTAZ",
          "Start Station Number,End Station Number", "origin_zone,dest_zone", "from_stop_id,to_stop_id",
          "Pickup Community Area,Dropoff Community Area", "Ausleihstation,Zielstation",
          "pickup_location,dropoff_location"}) {
        for (const std::string row : {"1,3,2.5,7.5", "KA17,TB02,2.5,7.5", "Town Hall,Harbour,,"})
            EXPECT_THAT(refusal(header + ",km,fare\n" + row + "\n"), asks_for_places) << header << row;
    }
    set("nodes", "from_zone,to_zone");
    EXPECT_EQ(read("from_zone,to_zone\n0,2\n"), one_trip);
    EXPECT_THAT(reading.warning, asks_for_places);
    options.nodes = {"a", "b"};
    EXPECT_EQ(read("a,b,zone\n0,2,1\n"), one_trip);
    EXPECT_EQ(reading.warning, "");
}

TEST_F(TripLogs, WithAHeaderButNoCoordinatesAreToldSo) {
    for (const std::string text : {"Date,From Address,To Address\n07/01/2020,\"Hall, 1 Elm St.\",2 Oak Ave.\n",
                                   "Von;Nach\nUlm;Bonn\n", "Our trips\n\nid\tpickup\tfare\n1\tElm Street\t7.50\n",
                                   "address\nElm Street\n", "from,to\nElm Street,Hunters Point\n"}) {
        EXPECT_THAT(refusal(text), AllOf(HasSubstr("no column holds coordinates"), HasSubstr("geocoding"))) << text;
    }
    EXPECT_THAT(refusal("date,time,Kunde,address\n1.2.2020,8:15,Ada,Elm Street\n"),
                HasSubstr("The columns are 'date', 'time', column 3, 'address'"));
}

TEST_F(TripLogs, TakeNamedAndNumberedColumns) {
    set("columns", "north a, East A");
    EXPECT_EQ(read("lat,lon,EAST_A,NORTH_A\n41.4,-8.3,-8.6,41.1\n,,-8.4,41.3\n"), one_trip);
    EXPECT_THAT(refusal("lat,lon\n41.1,-8.6\n"),
                HasSubstr("no column is named 'north a'. The columns are 'lat', 'lon'"));
    options = {};
    set("columns", "3,2");
    EXPECT_EQ(read("a;-8,6;41,1\nb;-8,4;41,3\n"), one_trip);
    EXPECT_EQ(read("id,u,v\na,-8.6,41.1\nb,-8.4,41.3\n"), one_trip);
    EXPECT_EQ(reading.account.rows, 2);
}

TEST_F(TripLogs, AreWeighedInTheLocaleOfTheirCoordinates) {
    const WeightsByNode expected{{0, 1234.0F}, {2, 1.25F}};
    EXPECT_EQ(read("lat,lon,Count\n41.1,-8.6,\"1,234\"\n41.3,-8.4,1.250\n"), expected);
    EXPECT_EQ(read("lat;lon;trips\n41,1;-8,6;1.234\n41,3;-8,4;1,250\n"), expected);
    EXPECT_EQ(read("lat;lon;weight\n41,1;-8,6;1\u00a0234,0\n41,3;-8,4;1,25\n"), expected);
    EXPECT_THAT(refusal("node;weight\n0;1.234\n"), HasSubstr("row 2: the '.' in the weight may be"));
    for (const std::string point : {"POINT(-8.6 41.1)", "[-8.6, 41.1]"}) {
        EXPECT_THAT(refusal("geom;trips\n" + point + ";1.234\n"), HasSubstr("row 2: the '.' in the weight may be"));
        EXPECT_EQ(read("geom,trips\n\"" + point + "\",1.250\n"), (WeightsByNode{{0, 1.25F}}));
    }
    const std::string two = "lat,lon,weight,count\n41.1,-8.6,9,1234\n41.3,-8.4,9,1.25\n";
    EXPECT_THAT(refusal(two), HasSubstr("both 'weight' and 'count' may be the weight"));
    set("weight", "count");
    EXPECT_EQ(read(two), expected);
    set("weight", "none");
    EXPECT_EQ(read(two), one_trip);
}

TEST_F(TripLogs, CountWhatTheySkipByReason) {
    EXPECT_EQ(
        read("lat,lon,count\n41.1,-8.6,1\n,,1\nNULL,NA,1\n0,0,1\n0.0,-8.6,1\nabc,-8.6,1\n411,-8.6,1\n41.11,-8.6,1\n"
             "41.3,-8.4,-1\n41.3,-8.4,0\n41,3,-8,4,1\n41.305,-8.4,1\n41.3\n"),
        one_trip);
    EXPECT_EQ(
        reading.account.summary(),
        "13 rows, 2 places used, 11 skipped (3 empty, first in row 3; 2 zero, first in row 5; 1 unreadable, first in "
        "row 7; 1 out of range, first in row 8; 1 far off, first in row 9; 1 bad weight, first in row 10; 1 zero "
        "weight, first in row 11; 1 extra fields, first in row 12)");
    EXPECT_THAT(reading.warning, HasSubstr("85% of the places were skipped"));
    set("reach", "1200");
    EXPECT_EQ(read("lat,lon\n41.11,-8.6\n41.3,-8.4\n"), one_trip);
    EXPECT_EQ(reading.warning, "");
}

TEST_F(TripLogs, WithoutAUsablePlaceNameTheLikelyCause) {
    for (const auto& [text, cause] :
         std::map<std::string, std::string>{{"lon,lat\n41.1,-8.6\n", "swapped"},
                                            {"lat,lon\n41.1,8.6\n", "a sign seems to be wrong"},
                                            {"lat,lon\n52.5,13.4\n", "another region"},
                                            {"x,y\n533000,4550000\n", "convert projected"},
                                            {"lat,lon\n41,1,-8,6\n", "decimal commas need quotes"},
                                            {"lat,lon\n0,0\n", "the coordinates are 0"},
                                            {"node\n99\n", "another graph"},
                                            {"node\n", "no rows"},
                                            {"\n", "is empty"},
                                            {"PAR1....", "Parquet"},
                                            {"PK\x03\x04....xl/workbook.xml", "spreadsheet"},
                                            {"[{\"lat\": 41.1}]", "JSON"},
                                            {"<!DOCTYPE html><html>", "HTML page"}}) {
        EXPECT_THAT(refusal(text), AllOf(HasSubstr("log.csv: "), HasSubstr(cause)));
    }
    input.latitude = input.longitude = {};
    EXPECT_THAT(refusal("lat,lon\n41.1,-8.6\n"), HasSubstr("has no coordinates"));
}

TEST_F(TripLogs, WithAnAmbiguousHeaderListItsColumns) {
    EXPECT_THAT(refusal("Export\n\nlat;latitude;lon\n41,1;41,1;-8,6\n"),
                HasSubstr("The columns are 'lat', 'latitude', 'lon'; name them"));
    EXPECT_THAT(refusal("from_lat,from_lon,to_lat\n41.1,-8.6,41.3\n"), HasSubstr("which column goes with 'to_lat'"));
    EXPECT_THAT(refusal("a,b,c\n41.1,-8.6,x\n"), HasSubstr("The columns are 'a', 'b', 'c'"));
}

TEST_F(TripLogs, NeverHaveARowQuotedInAMessage) {
    for (const std::string text :
         {"Ada,41.123,-8.6\nBob,41.3,-8.4\n", "Ada,NA,NA\nBob,41.123,-8.4\n", "Ada,,\nBob,41.123,-8.4\n",
          "Bob,41.3,-8.4\nAda,no,fix\nBob,41.123,-8.4\n", "Ada,Lat Krabang,41.123,-8.6\n",
          "Ada,Elm Street\nBob,Oak Lane\n", "Ada location,\"(41.123, -8.6)\"\nBob,\"(41.3, -8.4)\"\n",
          "lat,lon\nAda,41.123\n", "lat,lon\n41.123,100\n", "lat,lon,name\n41.123,-8.6,\"Ada\n41.3,-8.4,Bob\n"}) {
        EXPECT_THAT(refusal(text), AllOf(HasSubstr("log.csv: "), Not(HasSubstr("Ada")), Not(HasSubstr("123")))) << text;
    }
}

TEST_F(TripLogs, NeverHaveAFirstTripWithoutCoordinatesQuoted) {
    for (const std::string detail : {"12 Elm Street", "Elm Street 12", "2024-01-02", "Jan 2", "T08:15", "a@example.org",
                                     "+351 22", "12 Ada Point"})
        EXPECT_THAT(refusal("Ada," + detail + ",no,fix\nBob,x,41.1,-8.6\n"), Not(HasSubstr("Ada"))) << detail;
    EXPECT_THAT(refusal("Ada,cancelled,cancelled\nBob,41.1,-8.6\n"), Not(HasSubstr("Ada")));
    EXPECT_THAT(refusal(",Ada\n\"41.1,-8.6\",Bob\n"), Not(HasSubstr("Ada")));
    EXPECT_THAT(refusal("origin,destination\n\"41.1,-8.6\",\"41.3,-8.4\"\n"), HasSubstr("--demand-points"));
}

TEST_F(TripLogs, NeverHaveAnyValueOfAFirstTripPrintedAsAName) {
    const std::vector<std::string> values{"Ada",       "Elm Street", "Hunters Point", "Lat Krabang", "Long Beach",
                                          "Salat",     "Salon",      "node 17",       "Zone 2",      "Station B",
                                          "cancelled", "A.B.",       "ada_osm_node"};
    const auto printed_for = [&](const std::string& text) {
        std::string printed;
        try {
            read(text);
            printed = reading.columns + reading.warning;
        } catch (const RunError& error) {
            printed = std::string(error.what()).substr(folder.path().string().size());
        }
        return printed;
    };
    for (const char* named_columns : {"", "lat,lon"}) {
        if (*named_columns != '\0') set("columns", named_columns);
        for (const std::string below : {"41.1;-8.6", "41.1, -8.6;41.3, -8.4", "0;2", "Bob;Oak Lane"}) {
            for (const std::string& one : values) {
                for (const std::string& other : values) {
                    EXPECT_THAT(printed_for(one + ";" + other + "\n" + below + "\n"),
                                AllOf(Not(HasSubstr(one)), Not(HasSubstr(other))));
                }
            }
        }
    }
}

TEST_F(TripLogs, KeepTheirHeaderAboveARowOfAddresses) {
    EXPECT_EQ(read("start_location;end_location\nElm Street;Hunters Point\n41.1, -8.6;41.3, -8.4\n"), one_trip);
}

TEST_F(TripLogs, SayWhichColumnsWereTaken) {
    read("Fahrer,Abfahrt Breitengrad,Abfahrt Laengengrad\nAda,41.1,-8.6\n");
    EXPECT_EQ(reading.columns, "Abfahrt Breitengrad/Abfahrt Laengengrad");
    read("id,pickup_geom,trips\n1,POINT(-8.6 41.1),2\n");
    EXPECT_EQ(reading.columns, "pickup_geom, weighted by trips");
    read("Ada,Hunters Point\nBob,POINT(-8.6 41.1)\n");
    EXPECT_EQ(reading.columns, "2");
}

TEST_F(TripLogs, MayHaveACommentMarkBeforeTheHeader) {
    for (const std::string text :
         {"# from_lat from_lon to_lat to_lon\n41.1 -8.6 41.3 -8.4\n", "# lon lat count\n-8.6 41.1 1\n-8.4 41.3 1\n",
          "# lat lon\n1 41.1 -8.6\n2 41.3 -8.4\n", "# lat lon\n41.1 -8.6\n# lat lon\n41.3 -8.4\n"})
        EXPECT_EQ(read(text), one_trip) << text;
}

TEST_F(TripLogs, TakeNoFiguresAboutNodesForNodes) {
    EXPECT_EQ(read("start_node,node_to,node_visits\n0,2,3\n"), one_trip);
    EXPECT_EQ(read("node1,node_id_2,node_degree_1\n0,2,3\n"), one_trip);
}

TEST_F(TripLogs, AreRefusedWhereAQuoteWouldSwallowRows) {
    EXPECT_THAT(refusal("lat,lon,name\n41.1,-8.6,a\n41.1,-8.6,\"b\n41.3,-8.4,\"c\"\n"),
                HasSubstr("row 3: a quote opens"));
    EXPECT_THAT(refusal("lat,lon\n41.1,-8.6" + std::string(kMaxCsvColumns, ',') + "\n"),
                HasSubstr("fewer than 20000 columns"));
}

TEST_F(TripLogs, MayGiveNodeIdsAsTheGraphNumbersThem) {
    EXPECT_EQ(read("source,target\n0,2.0\n"), one_trip);
    EXPECT_EQ(read("Node ID\n0\n2\n4\n"), one_trip);
    EXPECT_THAT(reading.warning, HasSubstr("--demand-ids from-1"));
    EXPECT_EQ(read("from_node,lat,lon\n3,41.1,-8.6\n3,41.3,-8.4\n"), one_trip);

    EXPECT_THAT(refusal("osm_node\n5\n"), HasSubstr("no 'osm_node_id'"));
    folder.write("osm_node_id", raw_bytes<std::int64_t>({-5, 7, 12'000'000'000, 12'000'000'001}));
    EXPECT_EQ(read("from_osm_node,to_osm_node\n-5,\"12,000,000,000\"\n6,\n"), one_trip);
    EXPECT_FALSE(reading.has_graph_ids);

    graph_path = "roads.graph";
    input.latitude = input.longitude = {};
    EXPECT_EQ(read("from_node,lat,lon\n1,41.4,-8.3\n3,41.4,-8.3\n"), one_trip);
    set("ids", "from-0");
    set("nodes", "a,b");
    EXPECT_EQ(read("a b\n0 2\n"), one_trip);
}

TEST_F(TripLogs, AreJoinedToATableOfPlacesHoweverItIsLaidOut) {
    for (const std::string& table :
         {"id,lat,lon\n007,41.1,-8.6\n7,41.2,-8.5\n12,41.3,-8.4\n007,41.1,-8.6\n"s,
          "Our stations\n\nname;Longitude;Latitude;station_id;2020\nA;-8,6;41,1;007;1\nB;-8,4;41,3;12.0;2\n"s,
          "zone_id,stop_id,stop_lat,stop_lon\n1,007,41.1,-8.6\n1,12,41.3,-8.4\n1,13,,\n"s,
          "node_id,x_coord,y_coord\n007,-8.6,41.1\n12,-8.4,41.3\n"s,
          ",geo_code,centroid,area_km2\n0,007,\"[-8.6,41.1]\",1.5\n1,12,\"[-8.4,41.3]\",2.5\n"s,
          "zone,name,wkt\n007,Hunters Point,POINT (-8.6 41.1)\n12,B,POINT (-8.4 41.3)\n"s,
          "code,shape\n007,0101000000" + kWkbStart + "\n12,0101000000" + kWkbEnd + "\n"}) {
        places = folder.write("places.csv", table);
        EXPECT_EQ(read("origin,destination\n007,12\n"), one_trip) << table;
    }
    places = folder.write("places.csv", "-8.6,41.1,007\n-8.4,41.3,12\n");
    set("place_columns", "3,2,1");
    EXPECT_EQ(read("origin,destination\n007,12\n"), one_trip);
}

TEST_F(TripLogs, HaveTheirColumnsOfZonesFoundAmongOthers) {
    places = folder.write("places.csv", "id,lat,lon\n1,41.1,-8.6\n2,41.2,-8.5\n3,41.3,-8.4\n");
    for (const char* text :
         {"VendorID,passenger_count,PULocationID,DOLocationID\n2,2,1,3.0\n", "OTAZ;DTAZ\n1;3\n", "Hier,Dort\n1,3\n",
          "start_station_name,start_station_id,end_station_name,end_station_id\nElm St,1,Oak St,3\n", "1 3\n",
          "Trips by station\n\nstation,hour\n1,2\n3,2\n", "from,to,flow\n1,3,inbound\n",
          "from,to\n1,\nto,from\n3,NA\n"}) {
        EXPECT_EQ(read(text), one_trip) << text;
        EXPECT_EQ(reading.unknown_ids, "") << text;
    }
    const WeightsByNode flows{{0, 14.0F}, {2, 14.0F}};
    EXPECT_EQ(read("residence,workplace,commuters\n1,3,14.0\n"), flows);
    EXPECT_EQ(read("o,d,total\n1,3,14\n"), one_trip);
    EXPECT_THAT(reading.warning, HasSubstr("--demand-weight 3"));
    EXPECT_THAT(refusal("a,b,c\n2,1,3\n"), HasSubstr("--demand-nodes"));
    set("nodes", "b,c");
    EXPECT_EQ(read("a,b,c\n2,1,3\n"), one_trip);
    places.clear();
    options = {};
    EXPECT_EQ(read("lat1,lon1,lat2,lon2,commuters\n41.1,-8.6,41.3,-8.4,14.0\n"), flows);
}

TEST_F(TripLogs, HaveUnknownZonesCountedAndShown) {
    places = folder.write("places.csv", "id,lat,lon\n01,41.1,-8.6\n03,41.3,-8.4\n99,,\n");
    EXPECT_EQ(read("from,to\n01,1\nX,03\nX,99\n"), one_trip);
    EXPECT_EQ(reading.account.summary(),
              "3 rows, 2 places used, 4 skipped (1 empty, first in row 4; 3 unknown place, first in row 2)");
    EXPECT_THAT(reading.unknown_ids,
                AllOf(HasSubstr("lacks 2 of the log's ids: 'X' (2x), '1' (1x)"), HasSubstr("leading zeros")));
    EXPECT_THAT(refusal("from,to\n1,3\n"), HasSubstr("the table has '01', which is not '1'"));
    EXPECT_THAT(refusal("from,to\n1 Elm Street,2 Oak Lane\n"), AllOf(HasSubstr("lacks 2"), Not(HasSubstr("Elm"))));
}

TEST_F(TripLogs, AreRefusedWithAFaultyTableOfPlaces) {
    for (const auto& [table, cause] : std::map<std::string, std::string>{
             {"id,lat,lon\n1,41.1,-8.6\n1,41.3,-8.4\n", "row 3: the id '1' is also in row 2"},
             {"id,lat,lon\n1,north,-8.6\n", "row 2: expected one point"},
             {"id,geom\n1,\"POLYGON ((-8.6 41.1, -8.5 41.1, -8.5 41.2, -8.6 41.1))\"\n", "row 2: expected one point"},
             {"id,lat,lon\n1,41,1,-8,6\n", "row 2: it has more fields"},
             {"id,name\n1,Harbour\n", "found no coordinates"},
             {"a,b,lat,lon\n1,2,41.1,-8.6\n", "both 'a' and 'b' may be the id"},
             {"id,lat,lon\n", "no row has both"}}) {
        places = folder.write("places.csv", table);
        EXPECT_THAT(refusal("from,to\n1,1\n"), HasSubstr("places.csv: " + cause));
    }
}

TEST_F(TripLogs, NameTheNodesOfATableByItsIds) {
    graph_path = folder.write("roads.csv", "from,to\n007,7\n7,Town Hall\nTown Hall,0\n");
    input = read_graph(graph_path);
    EXPECT_EQ(read("source,target\n007,Town Hall\n1,\n"), one_trip);
    EXPECT_THAT(reading.unknown_ids, HasSubstr("'1' (1x)"));
    set("nodes", "2,3");
    EXPECT_EQ(read("a,007,Town Hall\nb,Elm Street,Oak Lane\n"), one_trip);
    EXPECT_EQ(reading.account.rows, 2);
    options = {};
    set("columns", "lat,lon");
    EXPECT_THAT(refusal("lat,lon\n41.1,-8.6\n"), HasSubstr("has no coordinates"));
}

TEST_F(TripLogs, HaveNoZonesTakenForTheNodesOfATable) {
    const std::string flows = "o_zone_id,d_zone_id\n2,4\n";
    graph_path = folder.write("link.csv", "link_id,from_node_id,to_node_id\n1,1,2\n2,3,4\n");
    input = read_graph(graph_path);
    EXPECT_THAT(refusal(flows), AllOf(HasSubstr("--demand-places"), HasSubstr("--demand-nodes")));

    places = folder.write("node.csv", "node_id,osm_node_id,zone_id,x_coord\n1,9,2.0,5\n2,8,0,5\n3,7,4.0,5\n4,6,0,5\n");
    EXPECT_EQ(read(flows), one_trip);
    EXPECT_THAT(refusal("o_zone_id,d_zone_id\n0,4\n"), HasSubstr("the zone '0' has several nodes"));
    EXPECT_THAT(refusal("from_node_id,to_node_id\n2,4\n"), HasSubstr("need no --demand-places"));
    places = folder.write("node.csv", "a,b\n1,2\n3,4\n");
    EXPECT_THAT(refusal(flows), HasSubstr("--demand-place-columns ID,NODE"));
    set("place_columns", "b,a");
    EXPECT_EQ(read(flows), one_trip);

    places.clear();
    options = {};
    set("nodes", "o_zone_id,d_zone_id");
    EXPECT_EQ(read("o_zone_id,d_zone_id\n1,3\n"), one_trip);
    options = {};
    input = read_graph(folder.write("rail.csv", "from_stop_id,to_stop_id\n1,2\n3,4\n"));
    EXPECT_EQ(read("start_station,end_station\n1,3\n"), one_trip);
}

TEST_F(TripLogs, ChooseBetweenTheZonesAndTheNodesOfATableOfPlaces) {
    for (const std::string zone_of_2 : {"", "1"}) {
        places = folder.write("node.csv", "node_id,zone_id,x_coord,y_coord\n1,2,-8.6,41.1\n2," + zone_of_2 +
                                              ",-8.5,41.2\n3,4,-8.4,41.3\n4,,-8.3,41.4\n5,,-8.3,41.4\n");
        EXPECT_EQ(read("o_zone_id,d_zone_id\n2,4\n"), one_trip);
        EXPECT_EQ(read("from_node_id,to_node_id\n1,3\n"), one_trip);
    }
}

TEST_F(TripLogs, SayWhereTheirRowsCouldBeReadInAnotherWay) {
    EXPECT_EQ(read("lat,lon\n1,41.1,-8.6\n2,41.3,-8.4\n"), one_trip);
    EXPECT_THAT(reading.doubts, ::testing::ElementsAre(HasSubstr("taken for its name")));
    EXPECT_EQ(read("lat,lon,name\n41.1,-8.6,\"a\n41.2,-8.5,b\"\n41.3,-8.4,c\n"), one_trip);
    EXPECT_THAT(reading.doubts, ::testing::ElementsAre(HasSubstr("a quote opens in line 2")));

    set("nodes", "2,3");
    EXPECT_EQ(read(",0,1\n0,0,2\n"), one_trip);
    EXPECT_THROW(set("nodes", "0,1"), std::invalid_argument);
}

TEST_F(TripLogs, NameTheLimitOfATitle) {
    std::string title;
    for (int line = 0; line < 300; ++line) title += "A line of the licence\n";
    EXPECT_THAT(refusal(title + "lat,lon\n41.1,-8.6\n"), HasSubstr("limit of 200 lines"));
    places = folder.write("places.csv", title + "id,lat,lon\n1,41.1,-8.6\n");
    EXPECT_THAT(refusal("from,to\n1,1\n"), HasSubstr("limit of 200 lines"));
    places = folder.write("places.csv", "id,lat,lon\n1,41.1,-8.6\n");
    EXPECT_THAT(refusal(title + "from,to\n1,1\n"), HasSubstr("limit of 200 lines"));
}

}  // namespace
}  // namespace roadcut::testing
