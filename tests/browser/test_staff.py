"""A librarian signs in, uploads files and follows the job, with JavaScript off."""

from contextlib import closing
from threading import Thread

from playwright.sync_api import expect
from werkzeug.serving import make_server

from catalog.engines import open_engine
from tests.portal.records import book
from tests.portal.staff.desk import TOKEN, Desk, lines


def test_signing_in_uploading_and_following_the_job(embedded_settings, open_tab, tmp_path, request):
    good, mixed = tmp_path / "新着.jsonl", tmp_path / "mixed.jsonl"
    good.write_bytes(lines(book("a", "こころ")))
    mixed.write_bytes(lines(book("b", "門")) + b'{"id": "t:bad"}\n')
    with closing(open_engine(embedded_settings)) as engine:
        desk = Desk(embedded_settings, engine)
        server = make_server("127.0.0.1", 0, desk.app, threaded=True)
        Thread(target=server.serve_forever, args=(0.05,)).start()
        request.addfinalizer(server.shutdown)
        tab = open_tab(f"http://127.0.0.1:{server.server_port}", 360, java_script_enabled=False)

        tab.goto("/staff")
        tab.get_by_label("職員用トークン").fill(TOKEN)
        tab.get_by_role("button", name="サインイン").click()
        tab.get_by_label("ファイル", exact=True).set_input_files([good, mixed])
        tab.get_by_role("button", name="取り込む").click()
        expect(tab.locator("h1")).to_have_text("ジョブ 1: 取り込み 待機中")

        desk.run()
        expect(tab.locator("h1")).to_have_text("ジョブ 1: 取り込み 完了", timeout=30_000)
        expect(tab.locator(".staff-figures > div")).to_have_text(["新規2", "保留1"])
        expect(tab.locator("#problems li")).to_contain_text("mixed.jsonl")
