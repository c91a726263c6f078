// The interrupt manager.
import { InterruptRegister, isVector, Vector, VECTOR_COUNT } from "../../board/interrupt_controller.ts";
import { callable, fail, oneOf, string } from "../arguments.ts";
import * as classic from "../constants/classic.ts";
import type { InterruptHandler } from "../core/interrupts.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { shown } from "../text.ts";
import { callingTask } from "./outcome.ts";
import { createTaskStates } from "./task_state.ts";

const { RTEMS_INTERRUPT_MASK, RTEMS_INTERRUPT_REPLACE, RTEMS_INTERRUPT_SHARED, RTEMS_INTERRUPT_UNIQUE } = classic;

/**
 * Interrupts. A handler runs in no thread, takes no board time and may not block; it may be async. Each call that
 * takes a vector fails with RTEMS_INVALID_ID outside 0 to 63.
 * @internal
 */
export interface InterruptCalls {
  /**
   * Adds a handler, and enables the vector. Fails with RTEMS_RESOURCE_IN_USE, RTEMS_TOO_MANY if it is there already,
   * RTEMS_UNSATISFIED with nothing to replace, RTEMS_INVALID_NUMBER, RTEMS_INVALID_ADDRESS or RTEMS_CALLED_FROM_ISR.
   */
  rtems_interrupt_handler_install<A>(
    vector: number,
    info: string,
    options: number,
    handler: (argument: A) => unknown,
    argument?: A,
  ): void;
  /** Removes a handler, and with the last disables the vector. Fails with RTEMS_UNSATISFIED or RTEMS_CALLED_FROM_ISR. */
  rtems_interrupt_handler_remove<A>(vector: number, handler: (argument: A) => unknown, argument?: A): void;
  /** Enables a vector. A request that was pending is served at once. */
  rtems_interrupt_vector_enable(vector: number): void;
  /** Disables a vector. Requests stay pending, and merge. */
  rtems_interrupt_vector_disable(vector: number): void;
  /** Whether a vector is enabled. */
  rtems_interrupt_vector_is_enabled(vector: number): boolean;
  /** Requests an interrupt. */
  rtems_interrupt_raise(vector: number): Promise<void>;
  /** Drops a pending request. */
  rtems_interrupt_clear(vector: number): void;
  /** Whether a request is pending. */
  rtems_interrupt_is_pending(vector: number): boolean;
  /** Whether the caller is an interrupt handler or a timer routine in the tick interrupt. */
  rtems_interrupt_is_in_progress(): boolean;
  /** Keeps all interrupts, the tick's too, pending while the caller has the CPU. Gives the level to restore. */
  rtems_interrupt_disable(): number;
  /** Restores the level that `rtems_interrupt_disable` gave. */
  rtems_interrupt_enable(level: number): Promise<void>;
}

interface Installed extends InterruptHandler {
  readonly handler: unknown;
  readonly argument: unknown;
  readonly isUnique: boolean;
}

function validVector(vector: number): number {
  if (isVector(vector)) return vector;
  fail("RTEMS_INVALID_ID", `a vector is a whole number from 0 to ${VECTOR_COUNT - 1}, not ${shown(vector)}`);
}

export function interruptDirectives(kernel: Kernel): Directives<InterruptCalls> {
  const { core } = kernel;
  const { interrupts } = core;
  const controller = core.hardware.interrupts;
  const command = (register: number) => (vector: number): void => controller.write32(register, validVector(vector));
  const bitIn = (lowRegister: number) => (vector: number): boolean =>
    (controller.read32(lowRegister + (validVector(vector) >> 5) * 4) >>> (vector & 31) & 1) === 1;
  const setLevel = (level: number): number =>
    interrupts.active ? 1 : kernel.use(createTaskStates).setModes(core.executing, level, RTEMS_INTERRUPT_MASK) & 1;

  function handlersOf(vector: number): readonly Installed[] {
    callingTask(core);
    if (validVector(vector) === Vector.TIMER || vector === Vector.UART) {
      fail("RTEMS_RESOURCE_IN_USE", `vector ${vector} is the kernel's: users' vectors start at ${Vector.FIRST_USER}`);
    }
    return interrupts.entry(vector).handlers as Installed[];
  }

  return {
    immediate: {
      rtems_interrupt_handler_install(vector, info, options, handler, argument) {
        const present = handlersOf(vector);
        callable("RTEMS_INVALID_ADDRESS", "the handler", handler);
        string("RTEMS_INVALID_ADDRESS", "the description", info);
        oneOf("RTEMS_INVALID_NUMBER", "option", options, [
          RTEMS_INTERRUPT_SHARED,
          RTEMS_INTERRUPT_UNIQUE,
          RTEMS_INTERRUPT_REPLACE,
        ]);
        const isUnique = options === RTEMS_INTERRUPT_UNIQUE;
        const added: Installed = { info, handler, argument, isUnique, run: () => handler(argument!) };
        if (options === RTEMS_INTERRUPT_REPLACE) {
          const old = present.find((other) => other.argument === argument) ??
            fail("RTEMS_UNSATISFIED", `no handler of vector ${vector} has that argument`);
          interrupts.entry(vector).handlers = present.with(present.indexOf(old), { ...added, isUnique: old.isUnique });
          return;
        }
        if (present.some((other) => isUnique || other.isUnique)) {
          fail(
            "RTEMS_RESOURCE_IN_USE",
            `vector ${vector} has the handler ${shown(present[0].info)}, and can't be shared`,
          );
        }
        if (present.some((other) => other.handler === handler && other.argument === argument)) {
          fail("RTEMS_TOO_MANY", `vector ${vector} has that handler and argument already`);
        }
        interrupts.install(vector, added);
        core.takeInterrupts();
      },
      rtems_interrupt_handler_remove(vector, handler, argument) {
        const found = handlersOf(vector).find((other) => other.handler === handler && other.argument === argument);
        interrupts.remove(
          vector,
          found ?? fail("RTEMS_UNSATISFIED", `vector ${vector} doesn't have that handler and argument`),
        );
      },
      rtems_interrupt_vector_enable(vector) {
        command(InterruptRegister.ENABLE)(vector);
        core.takeInterrupts();
      },
      rtems_interrupt_vector_disable: command(InterruptRegister.DISABLE),
      rtems_interrupt_vector_is_enabled: bitIn(InterruptRegister.ENABLED_LOW),
      rtems_interrupt_clear: command(InterruptRegister.CLEAR),
      rtems_interrupt_is_pending: bitIn(InterruptRegister.PENDING_LOW),
      rtems_interrupt_is_in_progress: () => interrupts.active,
      rtems_interrupt_disable: () => setLevel(1),
    },
    awaited: {
      rtems_interrupt_raise: command(InterruptRegister.RAISE),
      rtems_interrupt_enable: (level) => void setLevel(oneOf("RTEMS_INVALID_NUMBER", "interrupt level", level, [0, 1])),
    },
  };
}
