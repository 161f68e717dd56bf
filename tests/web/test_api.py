from urllib.parse import quote

import pytest

from ctdb.cli.main import run
from ctdb.web import limits
from tests.web.conftest import ODD_NAMES


@pytest.mark.parametrize(
    ("address", "command"),
    [
        ("query?q=2&n=20..32&k=12&d=8..", "query -q 2 -n 20..32 -k 12 -d 8.."),
        ("query?mine&sort=-q&sort=-n&limit=4", "query --mine --sort -q --sort -n --limit 4"),
        ("query?is=self-dual&is=optimal&n=..24&mine=false", "query --is self-dual --is optimal -n ..24"),
        ("query?mine=1&missing=weight-distribution", "query --mine --missing weight-distribution"),
        ("query?family=reed-solomon&dual-distance=4&q=11", "query --family reed-solomon --dual-distance 4 -q 11"),
        ("query?n=3&k=9&locality=..2&d=", "query -n 3 -k 9 --locality ..2"),
        ("best?n=21&k=10", "best -n 21 -k 10"),
        ("best?q=3&k=5&d=6", "best -q 3 -k 5 -d 6"),
        ("best?n=12&d=3&full", "best -n 12 -d 3 --full"),
        ("codes/golay", "show golay"),
        ("codes/2.4.0.", "show 2.4.0."),
    ],
)
def test_the_answer_is_what_the_command_prints(address, command, client, path, capsys):
    assert run(["--db", str(path), *command.split(), "--json"]) == 0
    response = client.get(f"/api/{address}")
    assert (response.status_code, response.mimetype) == (200, "application/json")
    assert response.text == capsys.readouterr().out


@pytest.mark.parametrize("name", ODD_NAMES)
def test_any_name_works_in_an_address(name, client):
    assert client.get(f"/api/codes/{quote(name, safe='')}").json["name"] == name


@pytest.mark.parametrize(
    ("address", "status", "cause"),
    [
        ("query?n=9..3", 400, "Did you mean 3..9?"),
        ("query?q=6", 400, "6"),
        ("query?q=two", 400, "q takes a whole number"),
        ("query?limit=-1", 400, "limit takes a whole number"),
        ("query?mine=perhaps", 400, "true or false"),
        ("query?is=selfdual", 400, "Did you mean self-dual?"),
        ("query?sort=d;drop", 400, "unknown sort key"),
        ("query?famly=golay", 400, "Did you mean family?"),
        ("query?is=" + "mds," * 30, 400, "at most 20"),
        ("query?offset=99999999", 400, "limit of 25,000"),
        ("query?distinct", 400, "distinct is refused"),
        ("best?n=7&k=4&save", 400, "save is refused"),
        ("best?n=7&k=4&name=x", 400, "name is refused"),
        ("best?n=7&k=4&online=1", 400, "online is refused"),
        ("best?n=7", 400, "exactly two"),
        ("best?n=7&k=8", 400, "at most 7"),
        ("best?q=0&n=7&k=4", 400, "0"),
        ("best?n=257&k=4", 400, "limit of 256"),
        ("best?q=65536&n=7&k=4", 400, "limit of 256"),
        ("best?k=200&d=200", 400, "limit of 256"),
        ("codes/golai", 404, "Did you mean 'golay'?"),
        ("codes/2.", 404, "ambiguous"),
        ("codes/%00%ff%0a", 404, "unknown code"),
        ("codes/long", 400, "limit of 2,048"),
        ("nothing", 404, "nothing at this address"),
    ],
)
def test_an_error_is_one_line_of_json(address, status, cause, client):
    response = client.get(f"/api/{address}")
    assert response.status_code == status
    assert cause in response.json["error"]
    assert "\n" not in response.json["error"]


def test_a_list_that_is_too_long_is_refused_and_never_cut_short(client, monkeypatch):
    monkeypatch.setattr(limits, "RESULTS", 4)
    whole = client.get("/api/query?mine&q=5").json
    assert [record["n"] for record in whole] == [3, 4, 5, 6]
    assert client.get("/api/query?mine&q=5&limit=1000&offset=1").json == whole[1:]
    assert [client.get(f"/api/query?mine&limit={limit}").status_code for limit in ("", 5, 4)] == [400, 400, 200]


def test_only_reading_is_allowed(client):
    response = client.post("/api/best?n=7&k=4")
    assert response.status_code == 405
    assert "GET" in response.json["error"]


def test_the_table_of_bounds(client):
    cells = client.get("/api/table?q=2&n=23..24&k=12").json
    assert [(cell["n"], cell["table_lower"], cell["table_upper"]) for cell in cells] == [(23, 7, 7), (24, 8, 8)]
    assert [cell["table_upper"] for cell in client.get("/api/table?quantum&n=4..5&k=1").json] == [2, 3]
    assert "limit of 256" in client.get("/api/table?n=257").json["error"]
