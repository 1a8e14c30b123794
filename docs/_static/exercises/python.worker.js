// Runs Python away from the page. The first message starts it, and each later one is a request.
const MEGABYTE = 2 ** 20;
const MOST_MEMORY = 512 * MEGABYTE;
const WORTH_GIVING_BACK = 256 * MEGABYTE; // only a new worker does that
const DOWNLOAD = 17.5e6; // bytes, roughly, for the progress bar
const plainFetch = fetch.bind(self);
const texts = new Map();
let memory = 0;
let settings, replyTo;

// Python then raises MemoryError, long before the browser would close the tab.
const grow = WebAssembly.Memory.prototype.grow;
WebAssembly.Memory.prototype.grow = function (pages) {
  const wanted = this.buffer.byteLength + pages * 65536;
  if (wanted > MOST_MEMORY) throw new RangeError("Out of memory");
  memory = wanted;
  return grow.call(this, pages);
};

async function fetched(address, options) {
  const name = new URL(address).pathname.split("/").at(-1);
  const response = await plainFetch(address, options).catch(() => {
    throw new Error(`${name} could not be fetched. Check your connection, and try again.`);
  });
  if (response.ok) return response;
  throw new Error(`The site's server answered ${response.status} when asked for ${name}. If it does so again, tell whoever runs the site.`);
}

const own = (name) => fetched(new URL(`${name}?v=${settings.version}`, settings.folder));

// A browser refuses a script that a server has labelled as text, but not a copy of it.
async function imported(address) {
  const copy = async () => new Blob([await (await fetched(address)).text()], { type: "text/javascript" });
  return import(address).catch(async () => import(URL.createObjectURL(await copy())));
}

async function json(name) {
  if (!texts.has(name)) texts.set(name, await (await own(`${name}.json`)).text());
  return texts.get(name);
}

// Pyodide neither reports its progress nor, if a download fails, always says so.
function watchDownloads(wheel) {
  let received = 0;
  async function count(reader) {
    for (let part; !(part = await reader.read()).done; ) {
      received += part.value.length;
      postMessage({ progress: Math.min(received / DOWNLOAD, 1) });
    }
  }
  self.fetch = async (address, options) => {
    // The site has numpy under a name that every server will send, and Pyodide insists on .whl.
    const response = await fetched(String(address) === wheel ? `${wheel}.zip` : address, options).catch((error) => {
      fail(error);
      throw error;
    });
    count(response.clone().body.getReader()).catch(fail);
    const headers = { "Content-Type": "application/wasm" }; // which not every server knows
    const isMislabelled = /\.wasm$/.test(response.url) && response.headers.get("Content-Type") !== "application/wasm";
    return isMislabelled ? new Response(response.body, { headers }) : response;
  };
}

async function start() {
  const folder = new URL("../python/", settings.folder);
  const runtime = await (await fetched(new URL("runtime.json", folder), { cache: "no-cache" })).json();
  const indexURL = new URL(runtime.pyodide, folder).href;
  const wheel = runtime.numpy && new URL(runtime.numpy, folder).href;
  watchDownloads(wheel);
  const [{ loadPyodide }, { default: createPyodideModule }, library] = await Promise.all([
    imported(`${indexURL}pyodide${runtime.scripts}`),
    imported(`${indexURL}pyodide.asm${runtime.scripts}`),
    own("library.zip").then((response) => response.arrayBuffer()),
    ...(settings.chapter ? [json(settings.chapter), json("built-with")] : []),
  ]);
  const packages = [wheel ?? "numpy"];
  const silent = () => {};
  const pyodide = await loadPyodide({ indexURL, createPyodideModule, packages, stdin: silent, stdout: silent });
  postMessage({ progress: 1 });
  pyodide.unpackArchive(library, "zip");
  replyTo = pyodide.pyimport("hazen_utils.page.replies").reply_to;
  self.fetch = plainFetch;
  return "ready";
}

async function forPython({ task, parts, answers, file, experiment, ...rest }) {
  if (experiment) return { ...rest, experiment: await json(experiment) };
  if (file) return { ...rest, file: new FileReaderSync().readAsDataURL(new Blob([file])).split(",")[1] ?? "" };
  if (!task) return rest;
  const keys = Object.fromEntries(await Promise.all(parts.map(async (id) => [id, await json(id)])));
  return { task, answers, keys, tasks: await json(settings.chapter), built_with: await json("built-with") };
}

async function answer(message) {
  const request = await forPython(message).catch((error) => error);
  if (request instanceof Error) return { unfinished: request.message }; // Python itself is none the worse
  try {
    return JSON.parse(replyTo(JSON.stringify(request), () => postMessage({ isStillGoing: true })));
  } catch (error) {
    if (/call stack|too much recursion/.test(error)) {
      throw new Error("Your recursion goes deeper than a browser allows. Use a loop, or do this one in a notebook.");
    }
    const isFull = memory > WORTH_GIVING_BACK || /MemoryError/.test(error);
    throw new Error(
      isFull
        ? "Your code ran out of memory, and was stopped. Does a list or an array grow without end?"
        : `Python broke down, and will start afresh: ${String(error).trim().split("\n").at(-1).slice(0, 300)}`,
    );
  }
}

function fail(error) {
  const lastLine = String(error.message).trim().split("\n").at(-1);
  postMessage({ failure: /[.?]$/.test(lastLine) ? lastLine : `${lastLine}.` });
}

onmessage = ({ data }) => {
  settings ??= data;
  (replyTo ? answer(data) : start()).then((reply) => postMessage({ reply, isSpent: memory > WORTH_GIVING_BACK }), fail);
};
