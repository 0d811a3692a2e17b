import { ago, type DemoShop, type Episode } from "./episode.ts";

async function priceRules({ call }: DemoShop): Promise<void> {
  const off = { operation: "subtract", adjustType: "percentage" };
  await call("PUT", "/v1/price-rules/wholesale", {
    rules: [
      { ...off, label: "A case", qtyStart: 12, value: "10", notify: true },
      { ...off, label: "Four cases", qtyStart: 48, value: "18", notify: true },
    ],
  });
  await call("PUT", "/v1/price-rules/afternoon-tea", {
    timeZone: "America/New_York",
    rules: [
      {
        ...off,
        label: "Weekend afternoons",
        qtyStart: 1,
        value: "15",
        weekDays: ["Sat", "Sun"],
        timeStart: "15:00",
        timeEnd: "17:00",
      },
    ],
  });
}

async function subscriptions({ call }: DemoShop): Promise<void> {
  await call("PUT", "/v1/plans/tea-club", {
    name: "Tea club",
    currency: "USD",
    price: "24.00",
    schedule: { kind: "rolling", unit: "month" },
  });
  await call("PUT", "/v1/plans/cafe-supply", {
    name: "Café supply",
    currency: "USD",
    price: "35.00",
    billing: "postpaid",
    schedule: { kind: "rolling", unit: "week" },
    meters: [
      { code: "pouches", type: "counter", unitPrice: "7.50", freeQuantity: 4 },
      { code: "urns", type: "gauge", unitPrice: "6.00" },
    ],
  });
  await call("PUT", "/v1/subscriptions/front-desk", { plan: "tea-club" });
  await call("PUT", "/v1/subscriptions/station-cafe", { plan: "cafe-supply" });
}

function use(daysAgo: number, meter: string, quantity: number): Episode {
  return ago(daysAgo, ({ command }) => command("/v1/usage", { subscription: "station-cafe", meter, quantity }));
}

function closeWeek(daysAgo: number): Episode {
  return ago(daysAgo - 0.001, ({ call, inDays }) =>
    call("POST", "/v1/subscriptions/station-cafe/invoices", { at: inDays(-daysAgo - 1) }),
  );
}

/** The shop's own worker has printed one label and failed at another. */
async function labelJobs({ call, command }: DemoShop): Promise<void> {
  await call("PUT", "/v1/queues/labels", { processor: "pull" });
  const results = [
    { state: "success", message: "Printed in Newark." },
    { state: "failure", message: "The printer in Reno is out of labels." },
  ];
  const enqueue = (orderId: string) =>
    command("/v1/queues/labels/jobs", { type: "print_label", payload: { orderId }, maxRetries: 0 });
  await enqueue("demo-31");
  await enqueue("demo-33");
  for (const result of results) {
    const { items } = await call<{ items: { id: string; lease: string }[] }>("POST", "/v1/queues/labels/claims", {
      max: 1,
    });
    for (const { id, lease } of items) await call("POST", `/v1/jobs/${id}/result`, { lease, ...result });
  }
  await enqueue("demo-30");
}

async function connections({ call }: DemoShop): Promise<void> {
  // It is switched off, since the demo must call no one.
  await call("PUT", "/v1/webhooks/storefront", {
    url: "https://shop.example/hooks/stock",
    events: ["salable.out_of_stock", "salable.back_in_stock"],
    enabled: false,
  });
  await call("PUT", "/v1/roles/newark-floor", {
    name: "Newark floor staff",
    groups: ["warehouse-newark"],
    scopes: ["inventory:read", "inventory:write", "orders:read", "orders:write", "setup:read"],
    locations: ["newark"],
  });
  // No one learns these secrets, so they open nothing.
  await call("POST", "/v1/tokens", {
    id: "storefront",
    name: "Storefront",
    scopes: ["inventory:read", "orders:write"],
  });
  await call("POST", "/v1/integrations", {
    id: "erp",
    name: "ERP connector",
    scopes: ["inventory:read", "inventory:write"],
  });
}

/** Prices, a café that is billed by the week, jobs, and the systems that are connected. */
export const backOffice: Episode[] = [
  ago(26, priceRules),
  ago(26, connections),
  ago(18, subscriptions),
  use(17.9, "urns", 2),
  use(15, "pouches", 12),
  closeWeek(11),
  use(9, "pouches", 9),
  closeWeek(4),
  use(3, "pouches", 10),
  use(2, "urns", 3),
  ago(0.25, labelJobs),
];
