"""The cell magic, the lecture and the manual's examples."""
import doctest
import json
import os
import re
import unittest
import warnings
from pathlib import Path

import vgm
from fixture import need

SOURCE = Path(os.environ["SRCDIR"])


class Notebook(unittest.TestCase):
    def setUp(self):
        os.environ["IPYTHONDIR"] = os.path.abspath("ipython")
        shell = need("IPython.core.interactiveshell").InteractiveShell
        self.shell = shell.instance()
        self.addCleanup(shell.clear_instance)
        self.run_cell("%load_ext vgm")

    def run_cell(self, source, fails=False):
        """Gives what was printed, and the forms of each thing that was shown."""
        with need("IPython.utils.capture").capture_output() as captured, warnings.catch_warnings():
            warnings.simplefilter("error", vgm.Warning)
            result = self.shell.run_cell(source)
        self.assertEqual(result.success, not fails, f"{source}\n{captured.stdout}")
        return captured.stdout, [output.data for output in captured.outputs]

    def test_each_result_is_typeset_or_drawn(self):
        printed, shown = self.run_cell("""%%vgm
            assume incompressible; d = random_field(8)
            <A11^2>; 1/2; [1, I2]; print("a_b"); "c_d"
            report(d, order=2); pdf(A11, d); mean(A11^2, d, by="snapshot")""")
        self.assertEqual(printed, "a_b\nc_d\n")
        self.assertEqual([set(forms) - {"text/plain"} for forms in shown],
                         [{"text/latex"}] * 3 + [{"text/html"}] + [{"image/svg+xml"}] * 2)
        self.assertIn(r"\frac{2}{15}", shown[0]["text/latex"])
        self.assertEqual(shown[0]["text/plain"], "2/15*<tr(S^2)>")

    def test_explain_is_markdown(self):
        _, (steps, value) = self.run_cell("%%vgm\nexplain <A11*A11>")
        markdown = steps["text/markdown"]
        self.assertIn("<code>&#60;A11&#42;A11&#62;</code>", markdown)
        self.assertIn(r"\operatorname{avg}", markdown)
        self.assertRegex(markdown, r"\n\n\| count \| such as \| each gives \|\n\|--:")
        prose = re.sub(r"(?s)\\begin\{(\w+\*)\}.*?\\end\{\1\}|\$.*?\$", "", markdown)
        self.assertNotRegex(prose, r"[\\*_`$]")
        self.assertIn("text/latex", value)

    def test_a_terminal_gets_plain_steps(self):
        self.shell.display_formatter.active_types = ["text/plain"]
        self.assertIn("1. Isotropy", self.run_cell("%%vgm\nexplain <A11^2>")[0])

    def test_sessions_and_errors(self):
        printed, shown = self.run_cell("%%vgm\nx = 2; x\nx + y", fails=True)
        self.assertEqual(len(shown), 1)
        self.assertIn("2:5: error: unknown name 'y'", printed)
        self.assertNotIn("Traceback", printed)
        self.run_cell("import vgm\nown = vgm.Session()\ncells = %vgm\nx = %vgm x + 1")
        self.run_cell("%%vgm own\nx = 5")
        self.run_cell("assert (x, cells.eval('x'), own.eval('x')) == (3, 2, 5)")
        self.run_cell("%%vgm x\n1", fails=True)

    def test_the_lecture(self):
        need("sympy"), need("pandas")
        notebook = json.loads((SOURCE / "examples/isotropy.ipynb").read_text())
        forms = set()
        for cell in notebook["cells"]:
            if cell["cell_type"] == "code":
                forms.update(*self.run_cell("".join(cell["source"]))[1])
        self.assertLessEqual({"text/latex", "text/markdown", "text/html", "image/svg+xml"}, forms)
        need("nbformat").validate(notebook)


class Manual(unittest.TestCase):
    def test_the_examples(self):
        need("sympy"), need("pandas")
        page = (SOURCE / "doc/python.md").read_text().replace("```", "")
        examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
        failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
        self.assertEqual((failed, tried > 10), (0, True))
