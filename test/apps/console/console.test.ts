// One file to the test runner, so that its parts share a browser and a shop.
import "./inventory.ts";
import "./orders.ts";
import "./exceptions.ts";
import "./items.ts";
import "./inbounds.ts";
import "./floor.ts";
import "./jobs.ts";
import "./files.ts";
import "./subforms.ts";
import "./set-up.ts";
import "./charging.ts";
import "./access.ts";
import "./every-page.ts";
import { shareShopAndBrowser } from "./service.ts";

shareShopAndBrowser();
