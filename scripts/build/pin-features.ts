/** Which of the pins' options a program may use. The code for the others is left out. */
import type { PinOptions } from '../../firmware/formats/pins';

/** Without `pins`, they are not known until the program runs. */
export function pinFeatures(pins: PinOptions[] | undefined) {
  const some = (test: (pin: PinOptions) => boolean) => pins?.some(test) ?? true;
  return {
    HAS_INPUTS: some(({ mode }) => mode === 'input' || mode === 'analog'),
    HAS_ANALOG: some(({ mode }) => mode === 'analog'),
    HAS_DIMMERS: some(({ mode }) => mode === 'pwm'),
    HAS_LAST_VALUES: some(({ initial }) => initial === 'last'),
    HAS_AUTO_OFF: some(({ autoOff }) => autoOff !== undefined),
    HAS_INTERLOCKS: some(({ interlock }) => interlock !== undefined),
    HAS_CONTROLS: some(({ controls }) => controls !== undefined),
  };
}

export type PinFeatures = ReturnType<typeof pinFeatures>;
