import * as z from "zod/mini";
import { close } from "../../../ffi/fd";
import { check, checkContext, type PtAppContext_t, photonCall, priorityArgument, statusCall } from "../photon-call";
import { resolvePriority } from "../task";
import { int32 } from "./arguments";
import { connectTo } from "./connection";
import { currentPulses, TOKEN_PATTERN } from "./pulses";

const tokenArgument = z.custom<string>(
  (token) => typeof token === "string" && TOKEN_PATTERN.test(token),
  "must be what PtPulseArm returned.",
);

/**
 * Creates a pulse with a priority from 0 to 255, or -1 for the default. Gives its negative id, or 0.
 *
 * @example const pulse = PtAppCreatePulse(null, -1); PtAppAddInput(null, pulse, onPulse, null);
 */
export function PtAppCreatePulse(app: PtAppContext_t, priority: number): number {
  return photonCall("PtAppCreatePulse", 0, () => {
    checkContext(app);
    return currentPulses().create(resolvePriority(check("priority", priorityArgument, priority)));
  });
}

/** Has the loop call the pulse's input functions once. */
export function PtAppPulseTrigger(app: PtAppContext_t, pulse: number): 0 | -1 {
  return statusCall("PtAppPulseTrigger", () => {
    checkContext(app);
    currentPulses().trigger(check("pulse", int32, pulse));
  });
}

/** Deletes a pulse with its input functions, its token and the triggers that wait. */
export function PtAppDeletePulse(app: PtAppContext_t, pulse: number): 0 | -1 {
  return statusCall("PtAppDeletePulse", () => {
    checkContext(app);
    currentPulses().delete(check("pulse", int32, pulse));
  });
}

/** Gives a token, or `null`. With it, a Worker or another process of this user triggers the pulse: `MsgDeliverEvent`. */
export function PtPulseArm(app: PtAppContext_t, pulse: number): string | null {
  return photonCall("PtPulseArm", null, () => {
    checkContext(app);
    return currentPulses().arm(check("pulse", int32, pulse));
  });
}

/**
 * Triggers the pulse that `event` is the token of. It needs no loop and never waits; the C call's `rcvid` is not used.
 * Fails with ENOENT if the pulse is gone, and with EAGAIN if too many triggers wait.
 *
 * @example self.onmessage = ({ data: token }) => MsgDeliverEvent(0, token);
 */
export function MsgDeliverEvent(_rcvid: number, event: string): 0 | -1 {
  return statusCall("MsgDeliverEvent", () => close(connectTo(check("event", tokenArgument, event))));
}
