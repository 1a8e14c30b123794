// Brings an experiment's base case to life. Python computes and draws each move: see hazen_utils/live.
function hazenExperiment(element, python) {
  const SECONDS = 60;
  const { make, button } = HazenElements;
  const find = (name) => element.querySelector(`.hazen-${name}`);
  const [chart, readout, note] = ["chart", "readout", "still"].map(find);
  if (location.protocol === "file:") {
    note.replaceChildren("This is the base case. A page opened from a disk cannot run Python: to move the inputs, run ", make("code", "", "hazen serve"), ".");
    return;
  }
  const sliders = [...element.querySelectorAll("input[type=range]")];
  const places = () => sliders.map(({ value }) => Number(value));
  const baseCase = { places: String(places()), chart: chart.innerHTML, words: readout.textContent };
  const activity = Object.assign(make("div", "hazen-activity"), { role: "status" });
  let [shown, isAsking, isTouched] = [baseCase.places, false, false];

  function draw(result) {
    chart.innerHTML = result.chart; // the course's own, in which Python has escaped all text
    readout.textContent = result.words;
  }

  // One request at a time. Moves that are made meanwhile count as one.
  async function catchUp() {
    for (const slider of sliders) {
      const name = JSON.parse(slider.dataset.names)[slider.value];
      slider.parentElement.querySelector("strong").textContent = slider.ariaValueText = name;
    }
    const asked = places();
    if (String(asked) === baseCase.places && shown !== baseCase.places) {
      draw(baseCase);
      shown = baseCase.places;
    }
    element.ariaBusy = String(String(asked) !== shown);
    if (isAsking || String(asked) === shown) return;
    isAsking = true;
    const reply = await python.ask({ experiment: element.dataset.experiment, places: asked }, SECONDS);
    isAsking = false;
    activity.replaceChildren(reply.unfinished ? `The chart could not follow that move. ${reply.unfinished}` : "");
    if (reply.unfinished) return;
    draw(reply);
    shown = String(asked);
    catchUp();
  }

  python.watchers.push((share) => {
    const words = share === null || !isTouched ? "" : "Loading Python, once only. Until then, the chart is for the starting values.";
    if (words !== activity.textContent) activity.replaceChildren(...(words ? [Object.assign(make("progress", ""), { ariaLabel: "Starting Python" }), words] : []));
  });
  for (const slider of sliders) {
    slider.disabled = false;
    for (const touch of ["focus", "input"]) slider.addEventListener(touch, () => (isTouched = true) && python.start());
    slider.addEventListener("input", catchUp);
  }
  const reset = button("Reset the sliders", () => {
    for (const slider of sliders) slider.value = slider.defaultValue;
    catchUp();
  });
  note.replaceWith(make("div", "hazen-bar", reset, activity));
}
