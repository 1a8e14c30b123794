// The page's side of the worker that runs Python. It can always end the worker and start another.
class HazenPython {
  static FOLDER = new URL(".", document.currentScript.src);
  static NO_WORD = 120_000; // milliseconds without progress, after which starting has failed

  constructor(settings, onProgress) {
    this.settings = settings;
    this.onProgress = onProgress;
    this.queue = Promise.resolve();
  }

  // Resolves once Python is ready. Nothing is fetched before the first call.
  start() {
    this.ready ??= new Promise((resolve, reject) => {
      const { version, chapter } = this.settings;
      this.waiting = { resolve, reject };
      this.isStarting = true;
      this.worker = new Worker(new URL(`python.worker.js?v=${version}`, HazenPython.FOLDER), { type: "module" });
      this.worker.onmessage = ({ data }) => this.receive(data);
      this.worker.onerror = ({ message }) => this.receive({ failure: message ?? "Its script did not load." });
      this.worker.postMessage({ version, chapter });
      this.receive({ progress: 0 });
    });
    this.ready.catch(() => {}); // a check that is waiting reports it, and the next one tries again
    return this.ready;
  }

  // Resolves to a verdict, whatever happens. Checks take turns.
  check(request, seconds, signal) {
    const stop = () => this.end("Your code was stopped, as you asked.");
    const turn = async () => {
      try {
        if (signal.aborted) throw new Error("The check was stopped, as you asked.");
        signal.addEventListener("abort", stop);
        await this.start();
        return await new Promise((resolve, reject) => {
          this.waiting = { resolve, reject };
          this.worker.postMessage(request);
          this.allow(1000 * seconds, `Your code was stopped after ${seconds} seconds. Is there a loop that never ends?`);
        });
      } catch ({ message }) {
        return { status: "error", message: `${message} Your work is still here.`, evidence: "" };
      } finally {
        signal.removeEventListener("abort", stop);
      }
    };
    return (this.queue = this.queue.then(turn));
  }

  receive({ progress, isStillGoing, failure, reply, isSpent }) {
    if (this.isStarting && progress !== undefined) {
      this.onProgress(progress);
      this.allow(HazenPython.NO_WORD, "Python did not start. Check your connection, and try again.");
    } else if (isStillGoing) {
      this.allow(...this.allowance);
    } else if (failure) {
      const advice = "Check your connection, and try again.";
      this.end(this.isStarting ? `Python did not start: ${failure} ${advice}` : failure);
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
    this.ready = null;
    this.onProgress(null);
    this.waiting.reject(new Error(reason));
  }
}
