import { guestSuite } from "./machine/index";

guestSuite("commands");
