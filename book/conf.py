"""Sphinx settings for the online edition."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

project = html_title = "Hertzian"
language = html_search_language = "en"
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "_tools.editions",
    "_tools.pages",
    "_tools.widgets",
    "_tools.equations",
    "_tools.fonts",
    "_tools.search",
    "_tools.addresses",
    "_tools.pdf",
]
templates_path = ["_tools/templates"]
exclude_patterns = ["[0-9]*.md", "_*", ".*", "jupyter_execute"]

myst_enable_extensions = ["colon_fence", "dollarmath"]
myst_heading_anchors = 3
smartquotes_action = "q"
nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_show_tb = True
nb_execution_timeout = 300
nb_ipywidgets_js = {}
nb_merge_streams = True
nb_output_stderr = "remove-warn"

default_role = "literal"
autodoc_member_order = "bysource"
napoleon_attr_annotations = False
autodoc_typehints = "none"

html_math_renderer = "katex"
html_theme = "sphinx_book_theme"
html_favicon = "_tools/icon.svg"
html_context = {"default_mode": "auto"}
html_show_copyright = False
html_use_index = html_domain_indices = False
html_theme_options = {
    "article_header_end": ["switch.html", "article-header-buttons.html"],
    "home_page_in_toc": True,
    "use_fullscreen_button": False,
    "navigation_with_keys": False,
    "navbar_persistent": [],
    "pygments_light_style": "a11y-high-contrast-light",
    "pygments_dark_style": "a11y-high-contrast-dark",
}
