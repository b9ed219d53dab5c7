/** Finds the stock firmware's peak by bisection, as the fewest variables with which it gets through heavy use. */
import { findProgram } from '../../sim/real/locate';
import { loadBoard } from '../boards';
import { simulate } from '../simulate';
import { limitVariables, useHeavily } from './peak';

const PRECISION = 25;

async function fits(name: string, espruino: string, variables: number): Promise<boolean> {
  const simulation = await simulate({ board: loadBoard(name), interpreter: espruino });
  try {
    await limitVariables(simulation, variables);
    await useHeavily(simulation, loadBoard(name));
    return true;
  } catch (error) {
    console.log(`${name} with ${variables} variables: ${(error as Error).message}`);
    return false;
  } finally {
    await simulation.board.stop();
  }
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : ['esp32', 'esp8266']) {
  const command = process.env[`ESPRUINO_${name.toUpperCase()}_BIN`] || `espruino-linux-${name}`;
  const espruino = findProgram(command);
  const budget = loadBoard(name).variables!.stock;
  let [tooFew, enough] = [Math.round(budget / 2 / PRECISION) * PRECISION, budget];
  if (!espruino || !(await fits(name, espruino, budget))) {
    console.error(espruino ? `${name} is over its budget.` : `${command} was not found.`);
    process.exitCode = 1;
    continue;
  }
  while (enough - tooFew > PRECISION) {
    const middle = Math.round((enough + tooFew) / 2 / PRECISION) * PRECISION;
    if (await fits(name, espruino, middle)) enough = middle;
    else tooFew = middle;
  }
  console.log(`${name} peaks at ${enough} variables or fewer, of a budget of ${budget}.`);
}
