// The OpenAPI document as a page.

import { get } from "./api.js";
import { byId, fill, h } from "./dom.js";

/** The only Markdown in the descriptions is `code`. */
const prose = (text = "") => text.split("`").map((part, index) => (index % 2 ? h("code", part) : part));

function grid(titles, rows) {
  return (
    rows.length > 0 &&
    h(
      "table",
      h(
        "tr",
        titles.map((title) => h("th.left", title)),
      ),
      rows.map((row) =>
        h(
          "tr",
          row.map((cell) => h("td", cell)),
        ),
      ),
    )
  );
}

function typeOf(schema = {}) {
  if (schema.$ref) return schema.$ref.split("/").pop();
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(" | ");
  if (schema.enum) return schema.enum.join(" | ");
  return schema.type === "array" ? `[${typeOf(schema.items)}]` : (schema.type ?? "");
}

function operation(path, method, { summary, description, parameters = [], requestBody, responses }) {
  const types = (content = {}) =>
    Object.entries(content).map(([type, { schema }]) => h("div", h("code", type), ` ${typeOf(schema)}`));
  const example = Object.values(requestBody?.content ?? {}).find((content) => content.example)?.example;
  return [
    h("h2", h("code", `${method.toUpperCase()} ${path}`)),
    h("p", `${summary}. `, prose(description)),
    grid(
      ["Параметр", "Значения", "Описание"],
      parameters.map((item) => [h("code", item.name), typeOf(item.schema), item.description]),
    ),
    requestBody && [h("h3", "Тело запроса"), types(requestBody.content), example && h("pre", example)],
    grid(
      ["Ответ", "Содержимое", "Описание"],
      Object.entries(responses).map(([status, item]) => [status, types(item.content), item.description]),
    ),
  ];
}

function model([name, { properties = {} }]) {
  const rows = Object.entries(properties).map(([key, item]) => [h("code", key), typeOf(item), item.description]);
  return [h("h3", h("code", name)), grid(["Ключ", "Тип", "Описание"], rows)];
}

try {
  const { info, paths, components } = await get("openapi.json");
  fill(
    byId("docs"),
    h("h1", `HTTP API ${info.title} ${info.version}`),
    h(
      "p.intro",
      `${info.description} Машиночитаемое описание: `,
      h("a", { href: "openapi.json" }, "openapi.json"),
      ".",
    ),
    Object.entries(paths).map(([path, methods]) =>
      Object.entries(methods).map(([method, item]) => operation(path, method, item)),
    ),
    h("h2", "Объекты"),
    h("p", "Объект Case — исходные данные; его описывает ", h("code", "GET /api/schema"), "."),
    Object.entries(components.schemas)
      .filter(([name]) => !name.startsWith("Case"))
      .map(model),
  );
} catch (error) {
  fill(byId("docs"), h("p", error.message));
}
