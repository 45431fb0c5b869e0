// Run a Python file under Pyodide or MicroPython, in a copy of the current folder.
//
//     node wasm.mjs pyodide|micropython NODE_MODULES FILE [FILE_TO_COPY_BACK]
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

const [kind, modules, script, result] = process.argv.slice(2);
const load = (file) => import(pathToFileURL(path.join(modules, file)));
const python =
  kind === "pyodide"
    ? await (await load("pyodide/pyodide.mjs")).loadPyodide()
    : await (await load("@micropython/micropython-webassembly-pyscript/micropython.mjs")).loadMicroPython();

function copyIn(from, to) {
  python.FS.mkdir(to);
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), `${to}/${entry.name}`];
    if (entry.isDirectory()) copyIn(source, target);
    else python.FS.writeFile(target, fs.readFileSync(source));
  }
}

copyIn(".", "/app");
python.FS.chdir("/app");
try {
  python.runPython('import sys; sys.path.insert(0, "/app")');
  python.runPython(fs.readFileSync(script, "utf8"));
  // A program may define step(), to be called until it returns False.
  do python.runPython('more = "step" in globals() and step()');
  while (python.globals.get("more"));
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
if (result) fs.writeFileSync(result, python.FS.readFile(`/app/${result}`));
