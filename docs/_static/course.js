// Notebooks are plain Markdown, so this adds the structure that course.css cannot select.
(() => {
  // An exercise ends at its check, but its section runs on to the next heading or check.
  function boxExercises(section) {
    let parts = [];
    for (const part of [...section.children]) {
      parts.push(part);
      if (!part.querySelector(".hazen-check")) continue;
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

  function mendExcerpts() {
    // Search fetches each page that it finds for an excerpt, which a browser forbids on a disk.
    if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
    // Quote the article, and not the theme's buttons and list of headings that come before it.
    const toText = Search.htmlToText;
    Search.htmlToText = (page, anchor) =>
      toText(page.replace('role="main"', "").replace("<article", '<article role="main"'), anchor);
  }

  // Output and listings that line up in columns scroll instead.
  const canWrap = (code) => code.closest(".cell_input") || !/\S {2,}[^\s#]/.test(code.textContent);
  const all = (selector) => [...document.querySelectorAll(`.bd-article :is(${selector})`)];

  // Sooner than DOMContentLoaded, which waits for MathJax and would make the page jump.
  document.addEventListener(
    "readystatechange",
    () => {
      if (typeof Search !== "undefined") mendExcerpts();
      all("section[id^='exercise-'], #put-it-together").forEach(boxExercises);
      all(".highlight > pre").filter(canWrap).forEach(hangLines);
      all(".hazen-figure, .pst-scrollable-table-container, .text_html, div.math, pre").forEach(hintAtMore);
    },
    { once: true },
  );
})();
