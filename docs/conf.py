"""The settings of Sphinx, for docs/build."""

import aerometry

project = "aerometry"
release = aerometry.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
html_theme = "furo"
html_title = f"aerometry {release}"
html_show_copyright = False

# Debian's MathJax is copied into the site, so that it needs no network.
mathjax_path = "mathjax/MathJax.js"
mathjax2_config = {"config": ["TeX-AMS_SVG.js"], "tex2jax": {"processClass": "math"}}
myst_update_mathjax = False
