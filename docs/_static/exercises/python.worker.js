// Runs Python away from the page. The first message starts it, and each later one is a check.
const MEGABYTE = 2 ** 20;
const MOST_MEMORY = 512 * MEGABYTE;
const WORTH_GIVING_BACK = 256 * MEGABYTE; // only a new worker does that
const DOWNLOAD = 17.5e6; // bytes, roughly, for the progress bar
const RUNTIME = new URL("../python/", location.href);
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
  const response = await plainFetch(address, options);
  if (!response.ok) throw new Error(`${response.url} could not be loaded.`);
  return response;
}

const own = (name) => fetched(`${name}?v=${settings.version}`);

async function json(name) {
  if (!texts.has(name)) texts.set(name, await (await own(`${name}.json`)).text());
  return texts.get(name);
}

// Pyodide neither reports its progress nor, if a download fails, always says so.
function watchDownloads() {
  let received = 0;
  async function count(reader) {
    for (let part; !(part = await reader.read()).done; ) {
      received += part.value.length;
      postMessage({ progress: Math.min(received / DOWNLOAD, 1) });
    }
  }
  self.fetch = async (address, options) => {
    const response = await fetched(address, options).catch((error) => {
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
  const runtime = await (await fetched(new URL("runtime.json", RUNTIME), { cache: "no-cache" })).json();
  const indexURL = new URL(runtime.pyodide, RUNTIME).href;
  watchDownloads();
  const [{ loadPyodide }, { default: createPyodideModule }, library] = await Promise.all([
    import(`${indexURL}pyodide${runtime.scripts}`),
    import(`${indexURL}pyodide.asm${runtime.scripts}`),
    own("library.zip").then((response) => response.arrayBuffer()),
    json(settings.chapter),
  ]);
  const packages = [runtime.numpy ? new URL(runtime.numpy, RUNTIME).href : "numpy"];
  const silent = () => {};
  const pyodide = await loadPyodide({ indexURL, createPyodideModule, packages, stdin: silent, stdout: silent });
  postMessage({ progress: 1 });
  pyodide.unpackArchive(library, "zip");
  replyTo = pyodide.pyimport("hazen_utils.page.checking").reply_to;
  self.fetch = plainFetch;
  return "ready";
}

async function check({ task, parts, answers }) {
  const keys = Object.fromEntries(await Promise.all(parts.map(async (id) => [id, await json(id)])));
  const request = JSON.stringify({ task, answers, keys, tasks: await json(settings.chapter) });
  try {
    return JSON.parse(replyTo(request, () => postMessage({ isStillGoing: true })));
  } catch (error) {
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
  (replyTo ? check(data) : start()).then((reply) => postMessage({ reply, isSpent: memory > WORTH_GIVING_BACK }), fail);
};
