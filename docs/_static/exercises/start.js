// Starts what is live in a chapter's page, and shows in every page's contents what is done.
document.addEventListener(
  "readystatechange",
  () => {
    const settings = JSON.parse(document.getElementById("hazen-settings")?.textContent ?? "{}");
    const root = new URL("../../", HazenPython.FOLDER);

    function badge(link, text, meaning) {
      link.querySelector(".hazen-done")?.remove();
      const mark = Object.assign(HazenElements.make("span", "hazen-done", text), { role: "img", ariaLabel: meaning, title: meaning });
      if (text) link.append(mark);
    }

    function showDone() {
      for (const link of document.querySelectorAll(".bd-sidenav a")) {
        // Some servers leave .html out of the address.
        const page = link.pathname.slice(root.pathname.length).replace(/\.html$/, "");
        const ids = settings.contents?.[page] ?? [];
        const done = ids.filter(HazenAnswers.isDone).length;
        const count = done === ids.length ? "✓" : `${done}/${ids.length}`;
        badge(link, done ? count : "", `${done} of ${ids.length} exercises done`);
      }
      for (const box of document.querySelectorAll("[data-exercise]")) {
        const links = document.querySelectorAll(`.page-toc a[href="#${box.closest("section").id}"]`);
        links.forEach((link) => badge(link, HazenAnswers.isDone(box.dataset.exercise) ? "✓" : "", "done"));
      }
    }

    const python = new HazenPython(settings);
    if (settings.boxes) new HazenChapter(settings, python);
    for (const element of document.querySelectorAll("[data-experiment]")) hazenExperiment(element, python);
    for (const element of document.querySelectorAll("[data-practice]")) hazenPractice(element, python, settings);
    HazenAnswers.onChange(showDone);
    showDone();
  },
  { once: true },
);
