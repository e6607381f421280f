export * from "./input-calls";
export * from "./pulse-calls";
export * from "./receive-calls";
export * from "./send-calls";
