// Opening a file, and downloading the case and its documents.

import { request } from "./api.js";
import { byId, capitalized, h } from "./dom.js";
import { create, settle, state } from "./store.js";
import { ask, tell, toast } from "./widgets.js";

const TABLE = /\.(xls[xm]?|ods|csv)$/i;
const STATUS = { failed: "В нём есть контуры, где арматура не принята.", warning: "В нём есть замечания." };

export const stemOf = (name) => name.replace(/(\.toml)?\.(toml|txt|xls[xm]?|ods|csv)$/i, "");

function messages(problems) {
  return h(
    "ul.messages",
    problems.map(({ line, message }) => h("li", line && h("b", `Строка ${line}. `), capitalized(message))),
  );
}

const explained = (error) => (error.problems?.length ? messages(error.problems) : h("p", error.message));

function save(blob, name) {
  const link = h("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** What a table may leave unsaid. Resolves to the new options, or to null if the user gives up. */
async function askAboutTable(file, error, options) {
  const { methods, series, project } = state.setup;
  const offers = {
    method: ["Метод для строк без метода", methods.map(({ id, title }) => ({ value: id, title: `${title} (${id})` }))],
    catalog: ["Серия для строк без серии", series.map(({ id, title }) => ({ value: id, title: `${title} (${id})` }))],
    pressure_basis: [
      "Давления без пометки «изб.» или «абс.»",
      project.find(({ key }) => key === "pressure_basis").options,
    ],
  };
  const labels = Object.entries(offers).map(([name, [label, items]]) => {
    const choices = items.map(({ value, title }) => h("option", { value, selected: options[name] === value }, title));
    return h("label.stacked", label, h("select", { name }, h("option", { value: "" }, "не задано"), choices));
  });
  const advice = h("p.aside", "Исправьте таблицу и откройте её снова или укажите здесь то, чего в ней нет.");
  if (!(await ask(`Таблица ${file.name} не прочитана`, [explained(error), advice, labels], "Повторить"))) return null;
  return Object.fromEntries(labels.map(({ lastChild: { name, value } }) => [name, value]).filter(([, value]) => value));
}

export async function openFile(file, options = {}) {
  try {
    if (file.size > state.setup.maxBody)
      throw new Error(`Файл больше ${state.setup.maxBody / 2 ** 20} МБ; разделите его на несколько.`);
    const address = `api/page/open?${new URLSearchParams({ name: file.name, ...options })}`;
    const { text, remarks } = await (await request(address, file, "application/octet-stream")).json();
    create(stemOf(file.name), text);
    if (remarks.length) tell("Таблица прочитана с замечаниями", messages(remarks));
  } catch (error) {
    if (error.status !== 422 || !TABLE.test(file.name))
      return tell(`Не удалось открыть ${file.name}`, explained(error));
    const chosen = await askAboutTable(file, error, options);
    if (chosen) return openFile(file, chosen);
  }
  return undefined;
}

export async function downloadBlank() {
  try {
    save(await (await request("api/page/blank.xlsx")).blob(), "Контуры.xlsx");
  } catch (error) {
    tell("Не удалось скачать бланк", explained(error));
  }
}

export async function download(format) {
  const button = document.querySelector(`[data-download=${format}]`);
  if (button.getAttribute("aria-busy") === "true") return;
  button.setAttribute("aria-busy", "true");
  try {
    await settle();
    // A file without the last edits would look complete.
    if (state.edits.length) throw state.failure;
    const [stem, text] = [state.name.trim() || "Проект", state.text];
    if (format === "toml") return save(new Blob([text], { type: "application/toml" }), `${stem}.toml`);
    const response = await request(
      `api/report?${new URLSearchParams({ format, name: `${stem}.toml` })}`,
      text,
      "application/toml",
    );
    save(await response.blob(), `${stem}.${format}`);
    toast(`Документ ${stem}.${format} готов. ${STATUS[response.headers.get("Kvreport-Status")] ?? ""}`);
  } catch (error) {
    tell(
      error.status === 422 ? "Сначала исправьте исходные данные" : "Не удалось выпустить документ",
      explained(error),
    );
  } finally {
    button.setAttribute("aria-busy", "false");
  }
}

export const chooseFile = () => byId("file").click();

export function acceptFiles() {
  byId("file").addEventListener("change", async ({ target }) => {
    const [file] = target.files;
    if (file) await openFile(file);
    target.value = "";
  });
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    byId("dropping").hidden = false;
  });
  byId("dropping").addEventListener("dragleave", () => (byId("dropping").hidden = true));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    byId("dropping").hidden = true;
    openFile(event.dataTransfer.files[0]);
  });
}
