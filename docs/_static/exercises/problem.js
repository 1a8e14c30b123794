// Shows a personal problem, for an assignment or for practice: see hazen_utils/problems/worksheet.py.

// The little Markdown that a problem uses. It may come from a reader's file, so it stays text.
function hazenProse(markdown) {
  const { make, withCode } = HazenElements;
  const inline = (text) => text.split("**").flatMap((part, n) => (n % 2 ? make("strong", "", part) : withCode(part)));
  const row = (line, n) => make("tr", "", ...line.split("|").slice(1, -1).map((cell) => make(n ? "td" : "th", "", cell.trim())));
  return markdown.split("\n\n").map((block) => {
    const lines = block.split("\n");
    if (block.startsWith("## ")) return make("h2", "", block.slice(3));
    if (block.startsWith("|")) return make("table", "", ...lines.filter((line) => !line.startsWith("|-")).map(row));
    if (!/^(-|1\.) /.test(block)) return make("p", "", ...inline(block));
    return make(block[0] === "-" ? "ul" : "ol", "", ...lines.map((line) => make("li", "", ...inline(line.replace(/^\S+ /, "")))));
  });
}

// A box whose code is only run, and not judged.
function hazenCodeBox({ id, blank }, python, styles) {
  const SECONDS = 30;
  const { make, button, showIf, keeping, verdictBox } = HazenElements;
  const editor = new HazenEditor("Your code");
  const activity = Object.assign(make("div", "hazen-activity"), { role: "status" });
  const output = Object.assign(make("div", "hazen-result hazen-printed"), { role: "status" });
  let running;

  async function run() {
    if (running) return;
    running = new AbortController();
    showIf(stop, true);
    output.replaceChildren();
    activity.textContent = "Running…";
    const { printed, trouble, unfinished } = await python.ask({ code: editor.code }, SECONDS, running.signal);
    running = null;
    if (document.activeElement === stop) start.focus();
    showIf(stop, false);
    activity.textContent = "";
    if (printed) output.append(make("p", "", "Your code printed"), make("pre", "", printed));
    if (trouble || unfinished) output.append(verdictBox(trouble ?? { status: "error", message: unfinished }, styles));
    if (trouble?.evidence) output.lastChild.append(make("pre", "", trouble.evidence));
    if (!output.hasChildNodes()) output.append(make("p", "", "Your code ran, and printed nothing. Use print() to see a result."));
  }

  const [start, stop] = [button("Run", run, "hazen-main"), button("Stop", () => running?.abort(), "hazen-away")];
  const { tools, warning } = keeping({ id, blank }, "code");
  python.watchers.push((share) => running && (activity.textContent = share === null ? "Running…" : "Loading Python, once only…"));
  editor.onEdit = () => HazenAnswers.type(id, editor.code, blank);
  editor.onRun = run;
  editor.input.addEventListener("focus", () => python.start());
  const refresh = () => {
    const code = HazenAnswers.get(id)?.code ?? blank;
    if (code !== editor.code) editor.code = code;
  };
  HazenAnswers.onChange(refresh);
  refresh();
  return make("div", "hazen-work", tools, editor.element, make("div", "hazen-bar", start, stop, ...editor.keys("runs", id)), warning, activity, output);
}

// Adds the brief, a box for code, and the questions to `place`.
function hazenProblem(place, { brief, code, questions, writing }, python, { styles, sealed }) {
  const { make } = HazenElements;
  const how = "Build your model in this box, and print what you need. It has numpy and the course's models, but not pandas or plots. Each run starts afresh. Then type each answer under its question.";
  place.append(make("h2", "", "The brief"), ...hazenProse(brief));
  place.append(make("h2", "", "Your model"), make("p", "", how), hazenCodeBox(code, python, styles), make("h2", "", "The questions"));
  for (const about of questions) {
    const element = make("div", "hazen-question", ...hazenProse(about.text));
    element.dataset.question = about.id;
    place.append(make("h3", "", about.heading), element);
    new (about.isSealed ? HazenSealedQuestion : HazenQuestion)({ ...about, sealed }, element, styles);
  }
  for (const about of writing) {
    const element = make("div", "");
    element.dataset.writing = about.id;
    place.append(...hazenProse(about.text), element);
    hazenWritingBox(about, element);
  }
}

// Each new patient replaces the last one, with the answers to it. The reader's code stays.
function hazenPractice(element, python, settings) {
  const [ID, SECONDS] = ["problem.practice", 60];
  const { make, button, ask } = HazenElements;
  const sets = { challenges: "The seven challenges", economics: "Costs and QALYs, as in F2" };
  const choice = make("select", "hazen-button", ...Object.entries(sets).map(([name, words]) => new Option(words, name)));
  const activity = Object.assign(make("div", "hazen-activity"), { role: "status" });
  const place = make("div", "tex2jax_ignore mathjax_ignore");
  let shown, problem;

  async function fetchOne() {
    if (activity.ariaBusy) return;
    const isBegun = problem?.questions.some(({ id }) => HazenAnswers.get(id)?.code);
    const warning = make("p", "", "The present patient and your answers will go. Your code stays in its box.");
    if (isBegun && (await ask("Start again?", [warning], ["Cancel", "Start again"])) === "Cancel") return;
    Object.assign(activity, { textContent: "Making a patient. The first one takes longer, while Python loads.", ariaBusy: "true" });
    const reply = await python.ask({ set_name: choice.value, seed: String(Math.random()) }, SECONDS);
    Object.assign(activity, { textContent: reply.unfinished ?? "", ariaBusy: null });
    if (reply.unfinished) return;
    for (const { id } of [...reply.questions, ...reply.writing]) HazenAnswers.update(id, { code: "", draft: undefined, earlier: [] });
    HazenAnswers.update(ID, { code: JSON.stringify({ ...reply, set: choice.value }) });
  }

  function workedModel({ working, diagram, description, solution }) {
    const picture = Object.assign(make("img", ""), { src: `data:image/svg+xml,${encodeURIComponent(diagram)}`, alt: description });
    const arrows = make("p", "", "Each arrow carries its yearly rate. Dead is drawn twice, only to keep the arrows apart.");
    const code = [make("p", "", "This code prints every answer. To run it, paste it into the box above."), make("pre", "", solution)];
    return make("details", "", make("summary", "", "When you have tried: show the worked model"), ...hazenProse(working), arrows, make("p", "", picture), ...code);
  }

  function refresh() {
    const stored = HazenAnswers.get(ID)?.code;
    if (stored === shown) return;
    [shown, problem] = [stored, null];
    place.replaceChildren();
    try {
      problem = JSON.parse(stored);
      choice.value = problem.set;
      hazenProblem(place, problem, python, settings);
      place.append(make("h2", "", "A worked model"), workedModel(problem));
    } catch {
      problem = null; // there is none yet, or it is damaged
      place.replaceChildren();
    }
  }

  if (location.protocol === "file:") return element.replaceChildren(make("p", "hazen-note", "A page opened from a disk cannot run Python. To practise here, run ", make("code", "", "hazen serve"), "."));
  choice.ariaLabel = "Kind of problem";
  element.replaceChildren(make("div", "hazen-bar", button("New patient", fetchOne, "hazen-main"), choice), activity, place);
  HazenAnswers.onChange(refresh);
  refresh();
}
