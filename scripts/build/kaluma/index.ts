import * as esbuild from 'esbuild';
import { UserError } from '../../user-error';
import { judgeBuiltIns } from '../built-ins';
import type { Report } from '../built-ins/gate';
import { linkLibrary } from '../library';
import { mendKalumaPatterns } from '../patterns/kaluma';
import { codeOf, fitToBytes } from '../standard';
import { mend, mendingOf } from '../syntax';
import { dropAbsentBranches } from '../syntax/absent';
import { classMends } from '../syntax/classes';
import { functionMends } from '../syntax/functions';
import { spellOutFunctions } from '../syntax/source-text';
import type { Analysis, Output } from '../types';
import { nameMends } from './names';
import { operatorMends } from './operators';
import { mendSequences } from './sequences';
import { setterMends } from './setters';
import { checkKalumaSyntax } from './syntax';
import { KALUMA } from './tables';
import { findTypedWrites } from './writes';

export async function buildKaluma(analysis: Analysis): Promise<Output> {
  const { program } = analysis;
  dropAbsentBranches(program);
  spellOutFunctions(program);
  mendKalumaPatterns(program);
  const problems = new Set<string>();
  const report: Report = (node, problem) => problems.add(`${program.placeOf(node)}: ${problem}`.trim());
  const useStandIns = judgeBuiltIns(program, report, KALUMA);
  const mendWrites = findTypedWrites(program);
  const supported = checkKalumaSyntax(program.ast, report);
  useStandIns();
  mendWrites();
  // Its classes hide their members by themselves, whatever the app mentions.
  const mending = { ...mendingOf(program), mentions: () => false };
  mend(program.ast, mending, [classMends, functionMends, nameMends, setterMends, () => operatorMends(mending, report)]);
  if (problems.size > 0) throw new UserError([...problems].join('\n'));

  const { shim, warnings } = fitToBytes(analysis);
  await linkLibrary(program.ast, 'boards/kaluma/library', shim);
  const { code } = await esbuild.transform(codeOf(program), {
    format: 'iife',
    target: 'es2019',
    supported,
    minify: true,
    treeShaking: true,
    legalComments: 'none',
  });
  // Kaluma would print the error with nothing to tell it by.
  return { code: `try{${mendSequences(code.trim())}}catch(e){console.log("Uncaught "+e);throw e}`, warnings };
}
