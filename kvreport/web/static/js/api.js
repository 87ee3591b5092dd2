// Requests to the service. Addresses are relative, so it works under any path of a proxy.

import { capitalized, h } from "./dom.js";
import { ask } from "./widgets.js";

const TOKEN = "kvreport.token";
let token = "";
let asking = null;

try {
  token = localStorage.getItem(TOKEN) ?? "";
} catch {
  // With storage forbidden, the token is asked for on each load.
}

/** `status` is 0 if the service did not answer. */
export class ServiceError extends Error {
  constructor(status, message, problems = []) {
    super(capitalized(message));
    Object.assign(this, { status, problems });
  }
}

async function askToken() {
  const input = h("input", {
    type: "password",
    required: true,
    pattern: "\\s*[!-~]+\\s*",
    autocomplete: "current-password",
  });
  const advice = token
    ? "Ключ не подошёл. Введите его ещё раз."
    : "Ключ знает тот, кто запустил службу. Браузер его запомнит.";
  if (!(await ask("Вход", [h("p", advice), h("label.stacked", "Ключ доступа", input)], "Войти"))) return false;
  token = input.value.trim();
  try {
    localStorage.setItem(TOKEN, token);
  } catch {
    // As above.
  }
  return true;
}

export async function request(address, body, type) {
  const headers = { ...(type && { "Content-Type": type }), ...(token && { Authorization: `Bearer ${token}` }) };
  let response;
  try {
    response = await fetch(address, { method: type ? "POST" : "GET", body, headers });
  } catch {
    throw new ServiceError(0, "нет связи со службой");
  }
  if (response.ok) return response;
  if (response.status === 401) {
    asking ??= askToken().finally(() => (asking = null));
    if (await asking) return request(address, body, type);
    throw new ServiceError(401, "нужен ключ доступа; обновите страницу и введите его");
  }
  const error = await response.json().catch(() => ({}));
  throw new ServiceError(response.status, error.message ?? `служба ответила кодом ${response.status}`, error.problems);
}

export const get = async (address) => (await request(address)).json();

export const post = async (address, data) => (await request(address, JSON.stringify(data), "application/json")).json();
