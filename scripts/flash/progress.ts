import type { Progress } from './set-up';

/** One line that updates on a terminal, and a line for each quarter in a log. */
export function progressLine(): Progress {
  let lastQuarter = -1;
  return (done, total) => {
    const text = `Writing ${total} bytes: ${Math.floor((100 * done) / total)}%`;
    const quarter = Math.floor((4 * done) / total);
    if (process.stdout.isTTY) process.stdout.write(`\r${text}${done === total ? '\n' : ''}`);
    else if (quarter !== lastQuarter) console.log(text);
    lastQuarter = quarter;
  };
}
