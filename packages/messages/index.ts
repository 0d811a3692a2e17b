export { type Commands, commandConsumer } from "./consumer.ts";
export { messageRoutes } from "./routes.ts";
