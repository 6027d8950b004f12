from pygments.lexers.special import TextLexer
from sphinx.highlighting import lexers

html_static_path = ["_static"]
html_js_files = [("ringback/embed.js", {"type": "module"})]

# Without these, Sphinx warns of unknown languages.
lexers["ringback"] = lexers["ringback-hex"] = TextLexer()

project = "Call completion"
