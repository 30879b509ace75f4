"""The colours and the font of every sheet and chart."""

INK, SOFT, LINE, PALE, ACCENT = "#1F2933", "#616E7C", "#D9DEE3", "#EEF2F6", "#1F4E79"

GOOD = {"font_color": "#1B5E20", "bg_color": "#E3F1E4"}

CAUTION = {"font_color": "#6B4A00", "bg_color": "#FFF3CD"}

BAD = {"font_color": "#882255", "bg_color": "#FBE4EC"}

CLASH = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#C62828"}

HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": ACCENT}

HEADING = {"bold": True, "font_size": 12, "font_color": ACCENT}

LINK = {"font_color": "#0B5CAD", "underline": 1}

FONT = {"font_name": "Arial", "font_size": 10}
"""Every system has it, or one of the same widths, so columns and pages come out alike everywhere."""


def chart_font(**properties: object) -> dict[str, object]:
    """A chart shrinks with its page, so its text is as large as that of the cells."""
    return {"name": FONT["font_name"], "size": FONT["font_size"], "color": INK, **properties}
