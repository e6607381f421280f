export {
  type TestDevice,
  type TestDeviceOptions,
  type TestKit,
  type TestKitOptions,
  testKit,
} from "./testing/test-kit";
