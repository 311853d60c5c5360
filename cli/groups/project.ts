// The commands that set up and build a project.
import type { CAC } from 'cac';
import { addBoardsCommand } from '../boards.ts';
import { addBuildCommand } from '../build.ts';
import { addCheckCommand } from '../check.ts';
import { addDoctorCommand } from '../doctor.ts';
import { addNewCommand } from '../new.ts';
import { addSetupCommand } from '../setup.ts';
import { addSvdCommand } from '../svd.ts';

export const PROJECT_COMMANDS: readonly ((cli: CAC) => void)[] = [
  addNewCommand,
  addBuildCommand,
  addCheckCommand,
  addBoardsCommand,
  addSvdCommand,
  addDoctorCommand,
  addSetupCommand,
];
