import { defineConfig } from "stockyard";
import { fullestFirst } from "./plugins/fullest-first.ts";
import { pickList } from "./plugins/pick-list.ts";

export default defineConfig({ plugins: [fullestFirst, pickList] });
