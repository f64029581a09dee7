from nbformat import v4

import scorejump as sj
from scorejump.data.intraday.stand_in import simulate_measures
from scorejump.publish.pages import finish
from scorejump.replication.alitab import data
from scorejump.replication.alitab.experiments import head_to_head
from scorejump.report import page as pages

MEASURES = simulate_measures("2018-01-02", "2018-12-31", 0, 0.01)


def test_a_page_leaves_out_what_a_daily_file_cannot_support(tmp_path, monkeypatch):
    outputs = []

    def display(shown, raw, metadata):
        outputs.append(v4.new_output("display_data", shown, metadata=metadata))

    monkeypatch.setattr("scorejump.report.outputs.display", display)
    path = tmp_path / "daily.csv"
    path.write_text(MEASURES[["return", "rv", "rbv"]].to_csv() + "2019-01-02,0.01,oops,1\n")
    page = pages.IntradayPage(pages.ALITAB_BARS, str(path), {}, None, "2018", "quick", 0)
    assert data.supported(page, head_to_head.OBSERVED) == [sj.LHARG(), sj.BPJVM()]

    prose = [v4.new_markdown_cell(n, metadata={"tags": [f"needs-{n}"]}) for n in ("rbv", "jumps")]
    code, *kept = finish(
        v4.new_notebook(cells=[v4.new_code_cell(outputs=outputs), *prose]), []
    ).cells
    assert [cell.source for cell in kept] == ["rbv"]
    assert "LHARG-ARJ.** The file has no count of jumps" in code.outputs[-1].data["text/markdown"]


def test_without_the_overnight_return_the_proxy_is_the_scaled_variance():
    proxy, scale = head_to_head.realized_proxy(MEASURES[["return", "rv"]])
    assert proxy.equals(scale * MEASURES["rv"])
