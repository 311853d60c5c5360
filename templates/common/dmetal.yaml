# yaml-language-server: $schema=.dmetal/project.schema.json
format: {{format}}
name: {{yaml-name}}
board: {{yaml-board}}{{console-line}}
sources: {{yaml-sources}}

# A build fails when it needs more than this:
# budgets: { flash: 16K, ram: 4K, stack: 1K }
