import { guestSuite } from "./machine/index";

guestSuite("kiosk");
