// Uses both plugins through the typed client, on the shop at STOCKYARD_URL.
import { setTimeout as sleep } from "node:timers/promises";
import { createClient } from "stockyard/client";

const { STOCKYARD_URL: url = "http://127.0.0.1:3000", STOCKYARD_TOKEN: token } = process.env;
const stockyard = createClient({ url, token });

for (const code of ["small", "large"]) await stockyard.putLocation(code, { name: code });
await stockyard.putStock(10, { name: "Outlet", locations: ["small", "large"], algorithm: { id: "fullest_first" } });
await stockyard.count({
  counts: [
    { sku: "TEAPOT", location: "small", quantity: 3 },
    { sku: "TEAPOT", location: "large", quantity: 40 },
  ],
});

const lines = [{ sku: "TEAPOT", quantity: 2 }];
const order = await stockyard.placeOrder({ stock: 10, lines, routing: {} });
const shipped = await stockyard.shipOrder(order.id);
console.log(`Shipped from ${shipped.fulfillments.map(({ location }) => location).join(" and ")}`);

await stockyard.putQueue("warehouse", { processor: "push" });
let job = await stockyard.enqueueJob("warehouse", { type: "pick_list", payload: { wave: "Morning", lines } });
while (job.state === "queued" || job.state === "processing")
  job = await sleep(200).then(() => stockyard.getJob(job.id));
console.log(job.message);
