// Each function lists the faults that a reader would meet in the page as it now stands.
(() => {
  const article = document.querySelector("article");
  const all = (selector) => [...article.querySelectorAll(selector)];
  const quote = (text) => text.trim().replace(/\s+/g, " ").slice(0, 90);
  const report = (kind, found) => found.map((x) => `${kind}: ${quote(x.textContent ?? x)}`);

  function prose() {
    const walker = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
    const texts = [];
    while (walker.nextNode()) {
      const { parentElement, data } = walker.currentNode;
      const notProse = "pre, code, script, style, mjx-container, .sig, .hazen-editor";
      if (!parentElement.closest(notProse)) texts.push(data);
    }
    return texts;
  }

  function content() {
    const texts = prose();
    const formulas = [...(window.MathJax?.startup?.document?.math ?? [])].map((item) => item.math);
    const rawMaths = /\\[a-zA-Z]{2}|\\[([]|\$\$|\$[^\d\s$][^$]*\$|\$\d[^\s$]*[^\s$–\/-]\$|[_^]\{/;
    // "$5 and $6" is read as the formula "5 and ".
    const swallowed = /^\d[\d,.]*(\W*\s[a-z]{2,}\s.*|.*[\s(–-])$/s;
    const undescribed = (image) => !/\S+ \S+ \S+/.test(image.alt);
    const explainsNaN = all("p > code").some((code) => code.textContent === "NaN");
    const untidy = ({ textContent: text }) =>
      /\.\d{10}/.test(text) || (text === "NaN" && !explainsNaN);
    return [
      ...report("raw maths", texts.filter((text) => rawMaths.test(text))),
      ...report("raw Markdown", texts.filter((text) => /`|\*\*\w.*\*\*|\]\(|^:::/.test(text))),
      ...report("broken maths", all("mjx-merror, mjx-assistive-mml [mathcolor=red]")),
      ...report("broken maths", all(".math:not(:has(mjx-container))")),
      ...report("money as maths", formulas.filter((formula) => swallowed.test(formula))),
      ...report("traceback", all(".traceback, .stderr")),
      ...report("traceback", all(".output").filter((x) => /Traceback \(most/.test(x.textContent))),
      ...report("dead link", all(".xref.myst:not(a *)")),
      ...report("untidy number", all("td").filter(untidy)),
      ...report("translatable code", all("pre, code").filter((x) => x.translate)),
      ...report("no description", all("img").filter(undescribed).map((image) => image.src)),
      ...report("missing icon", [...document.querySelectorAll("svg.svg-inline--fa:has(.missing)")].map((x) => x.dataset.icon)),
      ...report("broken image", all("img").filter((x) => !x.naturalWidth).map((x) => x.alt)),
    ];
  }

  function layout() {
    const root = document.documentElement;
    const boxes = all("div, p, span.math, table, details, dt").filter((x) => x.checkVisibility());
    const clips = (box) =>
      box.scrollWidth > box.clientWidth + 2 && /hidden|clip/.test(getComputedStyle(box).overflowX);
    const scrolls = (box) => box.scrollWidth > box.clientWidth + 2;
    const images = all("img").filter((image) => image.checkVisibility() && image.naturalWidth);
    const scale = (image) => image.width / image.naturalWidth;
    const isVector = (image) => /^data:image\/svg|\.svg$/.test(image.src);
    // A figure's text is 10 points, or 13.3 pixels, at full size. It may shrink to 8.5.
    const tiny = images.filter((image) => isVector(image) && scale(image) * 13.33 < 8.5);
    const blurred = images.filter((image) => !isVector(image) && scale(image) > 0.67);
    return [
      ...(root.scrollWidth > root.clientWidth ? [`sideways scroll: ${root.scrollWidth} px`] : []),
      ...report("cut off", boxes.filter(clips)),
      ...report("out of sight", all("div.math, .text_html:has(table)").filter(scrolls)),
      ...report("tiny figure", tiny.map((image) => image.alt)),
      ...report("blurred image", blurred.map((image) => image.alt)),
    ];
  }

  return { content, layout };
})();
