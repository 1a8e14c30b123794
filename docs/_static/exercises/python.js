// The page's side of the worker that runs Python. It can always end the worker and start another.
class HazenPython {
  static FOLDER = new URL(".", document.currentScript.src);
  static NO_WORD = 120_000; // milliseconds without progress, after which starting has failed
  static STOPPED = "The check was stopped, as you asked.";

  constructor(settings) {
    this.settings = settings;
    this.watchers = [];
    this.queue = Promise.resolve();
  }

  // `share` is how much of Python has been fetched, or null if it is not starting.
  onProgress(share) {
    this.watchers.forEach((watcher) => watcher(share));
  }

  // Resolves once Python is ready. Nothing is fetched before the first call.
  start() {
    this.ready ??= new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.isStarting = true;
      this.receive({ progress: 0 });
      this.launch();
    });
    this.ready.catch(() => {}); // a check that is waiting reports it, and the next one tries again
    return this.ready;
  }

  // A browser refuses a script that a server has labelled as text, but not a copy of it.
  launch(copy) {
    const { version, chapter } = this.settings;
    const script = new URL(`python.worker.js?v=${version}`, HazenPython.FOLDER);
    const worker = (this.worker = new Worker(copy ?? script, { type: "module" }));
    worker.onmessage = ({ data }) => this.receive(data);
    worker.onerror = async ({ message }) => {
      const response = !message && !copy && (await fetch(script).catch(() => null));
      if (this.worker !== worker) return;
      if (response?.ok) return this.launch(URL.createObjectURL(new Blob([await response.text()], { type: "text/javascript" })));
      const advice = response ? `The site's server answered ${response.status}.` : "Check your connection, and try again.";
      this.receive({ failure: message || `Its script did not load. ${advice}` });
    };
    worker.postMessage({ version, chapter, folder: HazenPython.FOLDER.href });
  }

  // Resolves to Python's reply, or else says why it is `unfinished`. Requests take turns.
  ask(request, seconds, signal = new AbortController().signal) {
    const stop = () => this.end(HazenPython.STOPPED);
    const turn = async () => {
      try {
        if (!signal.aborted) await this.start();
        if (signal.aborted) throw new Error(HazenPython.STOPPED);
        signal.addEventListener("abort", stop);
        return await new Promise((resolve, reject) => {
          this.waiting = { resolve, reject };
          this.worker.postMessage(request);
          this.allow(1000 * seconds, `Your code was stopped after ${seconds} seconds. Is there a loop that never ends?`);
        });
      } catch ({ message }) {
        return { unfinished: message };
      } finally {
        signal.removeEventListener("abort", stop);
      }
    };
    // One that is stopped while it waits leaves the line at once, and disturbs no other.
    const stopped = new Promise((resolve) => signal.addEventListener("abort", () => resolve({ unfinished: HazenPython.STOPPED })));
    return Promise.race([(this.queue = this.queue.then(turn)), stopped]);
  }

  receive({ progress, isStillGoing, failure, reply, isSpent }) {
    if (this.isStarting && progress !== undefined) {
      this.onProgress(progress);
      this.allow(HazenPython.NO_WORD, "Python did not start. Check your connection, and try again.");
    } else if (isStillGoing) {
      this.allow(...this.allowance);
    } else if (failure) {
      this.end(this.isStarting ? `Python did not start. ${failure}` : failure);
    } else if (reply) {
      clearTimeout(this.timer);
      this.isStarting = false;
      this.onProgress(null);
      this.waiting.resolve(reply);
      if (isSpent) this.end("");
    }
  }

  allow(milliseconds, complaint) {
    this.allowance = [milliseconds, complaint];
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.end(complaint), milliseconds);
  }

  end(reason) {
    clearTimeout(this.timer);
    this.worker.onmessage = null;
    this.worker.terminate();
    this.ready = this.worker = null;
    this.onProgress(null);
    this.waiting.reject(new Error(reason));
  }
}
