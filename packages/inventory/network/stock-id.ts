import * as z from "zod";
import { integerText } from "#http";

export const stockId = z.int32().positive();
export const stockIdText = integerText(stockId);
