// Lays YASQE over the textarea. The form still runs the query, and completions come from this server alone.
(() => {
  const form = document.getElementById("workbench");
  const textarea = form.elements.query;
  const graphPrefixes = JSON.parse(form.dataset.prefixes);
  const holder = document.createElement("div");
  const run = () => form.requestSubmit();
  textarea.after(holder);

  Yasqe.defaults.autocompleters = [];
  const editor = new Yasqe(holder, {
    value: textarea.value,
    screenReaderLabel: "SPARQL query",
    editorHeight: "auto",
    viewportMargin: Infinity,
    resizeable: false,
    showQueryButton: false,
    createShareableLink: null,
    consumeShareLink: null,
    persistenceId: null,
    syntaxErrorCheck: false, // its marker needs inline styles; the server says where an error is
    requestConfig: { endpoint: form.action },
    extraKeys: { Tab: false, "Shift-Tab": false, "Ctrl-Enter": run, "Cmd-Enter": run, "Ctrl-Space": complete },
  });
  textarea.hidden = true;
  form.querySelector(".keys").hidden = false;
  editor.on("change", () => { textarea.value = editor.getValue(); });
  editor.on("inputRead", () => {
    if (!editor.getDoc().getEditor().state.completionActive && /^[?$]|^<\w+:|^[\w-]*:/.test(typed().text)) complete();
  });

  if (form.dataset.line) {
    const place = { line: form.dataset.line - 1, ch: form.dataset.column - 1 };
    editor.getDoc().addLineClass(place.line, "background", "faulty");
    editor.getDoc().setCursor(place);
  }

  function typed() {
    const to = editor.getDoc().getCursor();
    const before = editor.getDoc().getLine(to.line).slice(0, to.ch);
    const isProse = /^(comment|string)$/.test(editor.getTokenTypeAt(to) || "");
    const text = isProse ? "" : before.match(/(<[^\s<>]*|[?$]?[\p{L}\p{N}_:-]*)$/u)[0];
    return { text, from: { line: to.line, ch: to.ch - text.length }, to, isDeclaration: /^\s*prefix\s+\S*$/i.test(before) };
  }

  function complete() {
    const hint = async () => {
      const word = typed();
      return { from: word.from, to: word.to, list: await completions(word).catch(() => []) };
    };
    editor.showHint({ hint, completeSingle: false, closeCharacters: /[\s(){};,>]/, container: holder.firstChild });
  }

  async function completions({ text, isDeclaration }) {
    if (/^[?$]/.test(text)) {
      return [...new Set(editor.getValue().match(/[?$][\p{L}\p{N}_]+/gu))].filter((name) => name.startsWith(text) && name !== text);
    }
    const prefixes = { ...graphPrefixes, ...editor.getPrefixesFromQuery() };
    const begun = Object.keys(graphPrefixes).filter((name) => `${name}:`.startsWith(text));
    if (isDeclaration) return begun.map((name) => `${name}: <${graphPrefixes[name]}>`);

    const [, prefix, start] = text.startsWith("<") ? [, undefined, text.slice(1)] : text.match(/^(?:([^:]*):)?(.*)$/);
    if (prefix !== undefined && !Object.hasOwn(prefixes, prefix)) return [];
    const response = await fetch(`${form.dataset.terms}?${new URLSearchParams({ start, namespace: prefixes[prefix] ?? "" })}`);
    const { terms } = await response.json();
    return [...(prefix === undefined ? begun.map((name) => `${name}:`) : []), ...terms.map((term) => offer(term, prefixes))];
  }

  function offer({ iri, label, kind }, prefixes) {
    const fits = (name) => iri.startsWith(prefixes[name]) && /^[\p{L}\p{N}_][\p{L}\p{N}_-]*$/u.test(iri.slice(prefixes[name].length));
    const declared = editor.getPrefixesFromQuery();
    const prefix = [...Object.keys(declared), ...Object.keys(prefixes)].find(fits);
    const text = prefix === undefined ? `<${iri}>` : `${prefix}:${iri.slice(prefixes[prefix].length)}`;
    return {
      text,
      render: (item) => item.append(text, Object.assign(document.createElement("small"), { textContent: `${label} · ${kind}` })),
      hint: (_, { from, to }) => {
        editor.getDoc().replaceRange(text, from, to, "complete");
        if (prefix !== undefined && !Object.hasOwn(declared, prefix)) {
          editor.getDoc().replaceRange(`PREFIX ${prefix}: <${prefixes[prefix]}>\n`, { line: 0, ch: 0 });
        }
      },
    };
  }
})();
