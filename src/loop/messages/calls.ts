export * from "./input-calls";
export * from "./receive-calls";
export * from "./send-calls";
