import { DAY, HOUR, toIso } from "#platform/values";
import { backOffice } from "./demo/back-office.ts";
import type { DemoShop } from "./demo/episode.ts";
import { openWork } from "./demo/open-work.ts";
import { pastWeeks } from "./demo/past-weeks.ts";
import { setUp } from "./demo/set-up.ts";
import type { Gateway } from "./gateway.ts";

/** How far the functions' clock is behind the real one. */
export interface Clock {
  behindMs: number;
}

/** Plays a tea shop's last weeks through the API, with the clock set back to when each thing happened. */
export async function loadDemo(gateway: Gateway, token: string, clock: Clock): Promise<void> {
  const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
  const thisHour = Math.ceil(Date.now() / HOUR) * HOUR;
  let commands = 0;
  const shop: DemoShop = {
    async call(method, url, body) {
      const text = typeof body === "object" ? JSON.stringify(body) : body;
      const answer = await gateway({ method, url, headers, body: text === undefined ? undefined : Buffer.from(text) });
      if (answer.statusCode >= 300) throw new Error(`The demo shop failed at ${method} ${url}: ${answer.body}`);
      return JSON.parse(answer.body || "null");
    },
    command: (url, body) => shop.call("POST", url, { id: `demo-command-${++commands}`, ...body }),
    inDays: (days) => toIso(thisHour + days * DAY),
  };
  const episodes = [...setUp, ...pastWeeks, ...openWork, ...backOffice].toSorted((a, b) => b.daysAgo - a.daysAgo);
  for (const { daysAgo, play } of episodes) {
    clock.behindMs = Math.round(daysAgo * DAY);
    await play(shop);
  }
  clock.behindMs = 0;
}

export async function hasDemo(gateway: Gateway, token: string): Promise<boolean> {
  const answer = await gateway({
    method: "GET",
    url: "/v1/orders/demo-1",
    headers: { authorization: `Bearer ${token}` },
  });
  return answer.statusCode === 200;
}
