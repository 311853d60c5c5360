// The part of the public library that deals with projects.
export { type ProjectOptions, projectBoard, projectConsole, withProject } from './options.ts';
export { findProjectFile, loadProject, type Project, type ProjectTests } from './project.ts';
export { createProject, type NewProject, type NewProjectOptions, TEMPLATE_NAMES } from './scaffold.ts';
