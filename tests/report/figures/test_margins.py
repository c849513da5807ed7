from tidalunc.report import style
from tidalunc.report.figure_files import save_figure


def test_named_rows_are_not_cut_off_at_the_left_edge(tmp_path):
    drawn = []

    def draw(ax):
        drawn.append(style.prepare(ax, "Interactions"))
        ax.set_yticks([0, 1], ["1  Resource bias", "2  Electrolyser efficiency"])
        return ax

    save_figure(draw, style.HEIGHT_IN, "", tmp_path / "figure")
    assert min(label.get_window_extent().x0 for label in drawn[0].get_yticklabels()) > 0
