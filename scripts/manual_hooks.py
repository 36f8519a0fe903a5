"""What MkDocs needs for pages that are written to be read in the repository too.

Equations become MathML, which browsers show without a script. A file outside docs/ that a page links to becomes a
page under repository/, so that the site stands alone and the strict build checks those links as well.
"""

import html
import logging
import posixpath
import re
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.pages import Page
from pymdownx.slugs import slugify

ROOT = Path(__file__).resolve().parent.parent
COPIES = "repository/"
LINK = re.compile(r"(?<=\]\()(?!\w+:)[^)#\s]+")  # the path of a relative link, without its anchor
EQUATION = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
# GitHub reads these as Markdown before it looks for equations: an escape, emphasis, a tag, or the end of a cell.
LOST_ON_GITHUB = re.compile(r"\\[^A-Za-z ]|[^A-Za-z0-9]_|[*<>|]")
# The converter leaves out TeX's spacing: a thin space round a function's name, and none round a slash or a bar.
FUNCTION = re.compile(r"<mi>(log|ln|exp|sin|cos|tan|arctan)</mi>")
TIGHT = re.compile(r"<mo[^>]*>(&#x0002F;|&#x0007C;)</mo>")

log = logging.getLogger("mkdocs.hooks.manual")


def in_repository(page: str) -> str:
    """The file that a page is made from."""
    return page.removeprefix(COPIES) if page.startswith(COPIES) else f"docs/{page}"


def in_site(path: str) -> str:
    """The page, or the image, that stands for a file of the repository."""
    if path.startswith("docs/"):
        return path.removeprefix("docs/")
    return COPIES + path.removesuffix(".md") + ".md"


def linked(path: str, link: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(path), link))


def on_config(config: MkDocsConfig) -> None:
    config.mdx_configs["toc"]["slugify"] = slugify(case="lower")  # GitHub's anchors


def on_files(files: Files, config: MkDocsConfig) -> None:
    waiting = [in_repository(file.src_uri) for file in files.documentation_pages()]
    seen = set(waiting)
    while waiting:
        path = waiting.pop()
        text = (ROOT / path).read_text(encoding="utf-8")
        if path.endswith(".md"):
            targets = {linked(path, link) for link in LINK.findall(text)} - seen
            seen |= targets
            waiting += [name for name in targets if not name.startswith(("docs/", "../")) and (ROOT / name).is_file()]
        else:
            text = f"# {path}\n\n````\n{text}\n````\n"
        if not path.startswith("docs/"):
            files.append(File.generated(config, in_site(path), content=text, inclusion=InclusionLevel.NOT_IN_NAV))


def on_page_markdown(markdown: str, page: Page, **_: Any) -> str:
    path, folder = in_repository(page.file.src_uri), posixpath.dirname(page.file.src_uri)
    return LINK.sub(lambda link: posixpath.relpath(in_site(linked(path, link[0])), folder or "."), markdown)


def on_page_content(content: str, page: Page, **_: Any) -> str:
    def to_mathml(found: re.Match[str]) -> str:
        tex, is_block = html.unescape(found[2]).strip(), found[1] == "div"
        mathml = convert(tex, display="block" if is_block else "inline")
        mathml = FUNCTION.sub(r'<mo lspace="0.17em" rspace="0.17em">\1</mo>', mathml)
        mathml = TIGHT.sub(r'<mo lspace="0" rspace="0" stretchy="false">\1</mo>', mathml)
        if "\\" in mathml:
            log.warning("%s: unknown command in the equation %s", page.file.src_uri, tex)
        if lost := LOST_ON_GITHUB.search(tex):
            log.warning("%s: GitHub would misread '%s' in the equation %s", page.file.src_uri, lost[0], tex)
        return f'<div class="equation">{mathml}</div>' if is_block else mathml

    content = EQUATION.sub(to_mathml, content)
    if "$" in re.sub(r"<code.*?</code>", "", content, flags=re.DOTALL):
        log.warning("%s: a $ is left over from an equation", page.file.src_uri)
    return content
