// Notebooks are plain Markdown, so this adds the structure that course.css cannot select.
(() => {
  // An exercise ends at its check, but its section runs on to the next heading or check.
  function boxExercises(section) {
    let parts = [];
    for (const part of [...section.children]) {
      parts.push(part);
      if (!part.querySelector(".hazen-check") || part.previousElementSibling?.matches(".hazen-question")) continue;
      const box = Object.assign(document.createElement("div"), { className: "hazen-exercise" });
      parts[0].before(box);
      box.append(...parts);
      parts = [];
    }
  }

  // A line that wraps must stay inside its own indentation, or the Python reads wrongly.
  function hangLines(code) {
    const lines = code.innerHTML.split(/^/m); // Pygments closes every tag at the end of a line
    code.innerHTML = lines.map((line) => `<span class="hazen-line">${line}</span>`).join("");
    for (const line of code.children) {
      line.style.setProperty("--indent", line.textContent.match(/^ */)[0].length);
    }
  }

  // An editor's lines do not wrap, so on a phone a function's arguments are repeated above it.
  function repeatSignature(line) {
    const signature = line.textContent.match(/^def (.{34,}):\s*$/)?.[1];
    if (!signature) return;
    const copy = Object.assign(document.createElement("p"), { className: "hazen-signature", translate: false });
    copy.textContent = signature;
    line.closest(".cell").before(copy);
  }

  // What is a little too wide shrinks to fit. What would then be hard to read scrolls instead.
  function shrinkToFit(box) {
    const SMALLEST = 0.8;
    const fit = () => {
      box.style.removeProperty("--fit");
      if (box.scrollWidth <= box.clientWidth) return;
      const scale = box.clientWidth / box.scrollWidth - 0.015; // borders and padding do not shrink
      if (scale >= SMALLEST) box.style.setProperty("--fit", scale);
      box.dispatchEvent(new Event("scroll"));
    };
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(box);
  }

  // A phone shows no scroll bar, so fade the edge of anything that has more to its right.
  function hintAtMore(box) {
    const update = () => {
      const hidden = box.scrollWidth - box.clientWidth;
      box.classList.toggle("hazen-more", hidden - box.scrollLeft > 6);
      if (hidden > 0) box.tabIndex = 0; // so that the arrow keys can scroll it
    };
    box.addEventListener("scroll", update, { passive: true });
    new ResizeObserver(update).observe(box);
  }

  // Or a full stop after a formula can land on a line of its own.
  function keepPunctuation(maths) {
    const after = maths.nextSibling;
    const marks = after?.nodeType === Node.TEXT_NODE && after.data.match(/^[.,:;?)]+/)?.[0];
    if (!marks) return;
    const pair = Object.assign(document.createElement("span"), { className: "hazen-unbroken" });
    after.data = after.data.slice(marks.length);
    maths.before(pair);
    pair.append(maths, marks);
  }

  function mendSearch() {
    // Every solution comes after every other page. A result is [page, title, anchor, about, score].
    Scorer.score = ([page, , , , score]) => score - (page.startsWith("solutions/") ? 1000 : 0);
    // Search fetches each page that it finds for an excerpt, which a browser forbids on a disk.
    if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
    // Quote the article's prose: not its code, its formulas or the theme's buttons.
    Search.htmlToText = (html, anchor) => {
      const page = new DOMParser().parseFromString(html, "text/html");
      const part = page.getElementById(anchor?.slice(1)) ?? page.querySelector("article");
      part.querySelectorAll(".cell, pre, div.math, h1, .headerlink, script, style").forEach((each) => each.remove());
      return part.textContent.replace(/\\[()]?/g, "").replace(/\s+/g, " ");
    };
  }

  // Output and listings that line up in columns scroll instead.
  const canWrap = (code) => code.closest(".cell_input") || !/\S {2,}[^\s#]/.test(code.textContent);
  const all = (selector) => [...document.querySelectorAll(`.bd-article :is(${selector})`)];

  // Sooner than DOMContentLoaded, which waits for MathJax and would make the page jump.
  document.addEventListener(
    "readystatechange",
    () => {
      if (typeof Search !== "undefined") mendSearch();
      all("section[id^='exercise-'], #put-it-together").forEach(boxExercises);
      all(".highlight > pre").filter(canWrap).forEach(hangLines);
      all("span.math").forEach(keepPunctuation);
      all(".hazen-exercise .cell_input .hazen-line").forEach(repeatSignature);
      const wide = ".pst-scrollable-table-container, .text_html:has(table), div.math, pre:not(:has(.hazen-line))";
      all(wide).forEach(shrinkToFit);
      all(`${wide}, .hazen-figure, .text_html`).forEach(hintAtMore);
    },
    { once: true },
  );

  // On a phone the contents are a drawer, which would cover the heading that was just chosen.
  document.addEventListener("click", ({ target }) => target.closest("a[href]")?.closest("dialog")?.close());
})();
