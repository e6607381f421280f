import { guestSuite } from "./machine/index";

guestSuite("devices");
