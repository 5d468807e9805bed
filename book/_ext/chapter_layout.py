"""Lay out a notebook as a chapter: its set-up at the foot, and its folded proofs open to links."""

import re

from docutils import nodes
from sphinx.application import Sphinx

_PROOF = re.compile(r'<details class="proof" id="([\w-]+)">(\s*<summary>.*?</summary>)', re.DOTALL)


def _move_setup(app: Sphinx, tree: nodes.document) -> None:
    """The parameters and imports must run first, but a reader wants the verdict first."""
    if chapter := tree.next_node(nodes.section):
        for cell in list(chapter.children):
            if isinstance(cell, nodes.container) and "tag_hide-cell" in cell["classes"]:
                chapter.remove(cell)
                chapter.append(cell)


def _label_proofs(app: Sphinx, tree: nodes.document) -> None:
    """Proofs are plain HTML, which JupyterLab folds too, so Sphinx must be told of their ids."""
    labels = app.env.domaindata["std"]
    for raw in tree.findall(nodes.raw):
        if proof := _PROOF.search(raw.astext()):
            labels["anonlabels"][proof[1]] = app.env.docname, proof[1]
            labels["labels"][proof[1]] = app.env.docname, proof[1], "the proof"
            # A browser opens a fold when a link points inside it.
            inside = r'<details class="proof">\2<span id="\1"></span>'
            raw[:] = [nodes.Text(_PROOF.sub(inside, raw.astext()))]


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", _move_setup)
    app.connect("doctree-read", _label_proofs)
