// Runs the examples of the README and the manual, and follows their links.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "node:test";
import { manualSources } from "../../scripts/lib/manual.mjs";
import { filesUnder } from "../../scripts/lib/shell.mjs";
import { CLI, importSource, ROOT, ringback, scratchFolder } from "./support.mjs";

const { findFences } = await importSource("fence/markdown.ts");

/** A stand-in for the checkout's root, with the package installed, so that examples write nothing in the project. */
function workplace() {
  const folder = scratchFolder();
  for (const name of ["gallery", "docs", "examples", "tests", "README.md"])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/ringback"));
  symlinkSync(CLI, join(folder, "node_modules/.bin/ringback"));
  return {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, PATH: join(folder, "node_modules/.bin") + delimiter + process.env.PATH },
  };
}

/** The commands of a console fence, each with the output shown. A command may go on with `\` or a here-document. @param {string} text */
function exchanges(text) {
  const command = /^(?:.*<<\s*'?(\w+)'?.*\n(?:.*\n)*?\1\n|(?:.*\\\n)*.*\n)/;
  return text
    .split(/^\$ /m)
    .slice(1)
    .map((part) => ({ command: command.exec(part)[0], shown: part.replace(command, "") }));
}

/** A line `…` stands for any lines, and `…` within a line for any part of one. @param {string} shown */
function outputPattern(shown) {
  const literal = (line) =>
    line
      .trimEnd()
      .replace(/[.*+?^${}()|[\]\\]/g, "\\$&")
      .replaceAll("…", ".*");
  const lines = shown.trimEnd().split("\n");
  return new RegExp(
    `^${lines.map((line) => (line.trim() === "…" ? "(?:.*\\n)*?" : `${literal(line)} *\\n`)).join("")}$`,
  );
}

for (const path of manualSources()) {
  const markdown = readFileSync(join(ROOT, path), "utf8");
  const options = workplace();

  test(`${path}: its scenarios and messages`, () => {
    const { status, stderr } = ringback(["run", path], "", { cwd: ROOT });
    assert.equal(status, 0, stderr);
  });

  test(`${path}: its links`, () => {
    for (const [, target, anchor] of markdown
      .replace(/^```.*?^```/gms, "")
      .matchAll(/\]\(([^):#\s]*)(?:#([^)]*))?\)/g)) {
      const file = target ? join(dirname(path), target) : path;
      assert.ok(existsSync(join(ROOT, file)), `${target} is missing`);
      if (!anchor || !file.startsWith("docs/")) continue;
      const page = readFileSync(join(ROOT, "www/dist/manual", file.replace(/^docs\/(.*)md$/, "$1html")), "utf8");
      assert.ok(page.includes(`id="${anchor}"`), `${file} has no heading #${anchor}`);
    }
  });

  for (const { language, settings, text, line } of findFences(markdown)) {
    if (language === "console") {
      test(`${path}:${line}: the commands print what is shown`, () => {
        for (const { command, shown } of exchanges(text)) {
          const { stdout } = spawnSync("sh", ["-c", `exec 2>&1\n${command}`], options);
          assert.match(`${stdout.trimEnd()}\n`, outputPattern(shown));
        }
      });
    } else if (language === "js" && text.includes('from "ringback"')) {
      test(`${path}:${line}: the script runs, and prints what its comments say`, () => {
        writeFileSync(join(options.cwd, "example.mjs"), text);
        const { status, stdout, stderr } = spawnSync(process.execPath, ["example.mjs"], options);
        assert.equal(status, 0, stderr);
        for (const [, printed] of text.matchAll(/\/\/ → (.*)/g)) assert.ok(stdout.includes(`${printed}\n`), stdout);
      });
    } else if (settings.from?.startsWith("examples/")) {
      test(`${path}:${line}: the excerpt is from ${settings.from}`, () => {
        assert.ok(
          readFileSync(join(ROOT, settings.from), "utf8").replace(/^ +/gm, "").includes(text.replace(/^ +/gm, "")),
        );
      });
    }
  }
}

test("the fences of the recipes run", () => {
  const { status, stdout } = ringback(["run", ...filesUnder("examples").filter((file) => file.endsWith(".md"))], "", {
    cwd: ROOT,
  });
  assert.match(stdout, /^4 examples checked, 0 failed$/m);
  assert.equal(status, 0);
});
