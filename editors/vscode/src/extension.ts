// Starts `senf lsp` and passes the editor's commands on to it. All knowledge of the languages is in the server.

import * as vscode from "vscode";
import { ExecuteCommandRequest, LanguageClient, WorkDoneProgress } from "vscode-languageclient/node";

type CommandArguments = Record<string, string | number | undefined>;

let client: LanguageClient | undefined;
let output: vscode.LogOutputChannel;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  output = vscode.window.createOutputChannel("senf", { log: true });
  const commands: Record<string, (argument?: never) => Promise<void>> = {
    "senf.restart": restart,
    "senf.build": (map?: vscode.Uri) => execute("wurst.buildmap", { mappath: map?.fsPath }),
    "senf.start": (map?: vscode.Uri) => execute("wurst.startmap", { mappath: map?.fsPath, wc3path: setting("gamePath") }),
    "senf.exportObjects": (map?: vscode.Uri) => execute("wurst.exportw3o", { mappath: map?.fsPath }),
    "senf.testAll": () => execute("wurst.tests", {}),
    "senf.testFile": () => execute("wurst.tests", { filename: cursor().filename }),
    "senf.testAtCursor": () => execute("wurst.tests", cursor()),
    "senf.testLens": (test?: CommandArguments) => execute("wurst.tests", test ?? {}),
  };
  context.subscriptions.push(
    output,
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(name, run)),
    vscode.workspace.onDidChangeConfiguration(async (change: vscode.ConfigurationChangeEvent): Promise<void> => {
      if (change.affectsConfiguration("senf.path") || change.affectsConfiguration("senf.gameApi")) {
        await restart();
      }
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) {
    await client.stop();
  }
  client = undefined;
}

async function restart(): Promise<void> {
  await deactivate();
  const command = setting("path") ?? "senf";
  client = new LanguageClient(
    "senf",
    { command, args: ["lsp"] },
    {
      // Not the old side of a diff, which would be checked as a program of its own.
      documentSelector: ["file", "untitled"].flatMap((scheme) => ["wurst", "jass"].map((language) => ({ scheme, language }))),
      outputChannel: output,
      // The `wurst.*` names may belong to another extension, and registering a name twice is an error.
      initializationOptions: { gameApi: setting("gameApi"), testLensCommand: "senf.testLens" },
    },
  );
  try {
    await client.start();
  } catch (error: unknown) {
    output.error(String(error));
    void offerSettings(`Cannot start "${command}". Install senf, or set its path.`);
  }
}

async function offerSettings(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(message, "Open settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "senf.path");
  }
}

async function execute(command: string, commandArguments: CommandArguments): Promise<void> {
  const server = client;
  if (!server?.isRunning()) {
    return offerSettings("The senf language server is not running.");
  }
  // Builds and tests read the files on disk.
  await vscode.workspace.saveAll(false);
  output.show(true);
  const options = { location: vscode.ProgressLocation.Notification, title: "senf", cancellable: true };
  await vscode.window.withProgress(options, async (progress, cancellation): Promise<void> => {
    const workDoneToken = `${command}-${Date.now()}`;
    const listener = server.onProgress(WorkDoneProgress.type, workDoneToken, (step): void => {
      progress.report({ message: step.kind === "begin" ? step.title : step.message });
    });
    const argument = { document: vscode.window.activeTextEditor?.document.uri.toString(), ...commandArguments };
    try {
      await server.sendRequest(ExecuteCommandRequest.type, { command, arguments: [argument], workDoneToken }, cancellation);
    } catch (error: unknown) {
      if (!cancellation.isCancellationRequested) {
        void vscode.window.showErrorMessage(error instanceof Error ? error.message : String(error));
      }
    } finally {
      listener.dispose();
    }
  });
}

function cursor(): CommandArguments {
  const editor = vscode.window.activeTextEditor;
  return { filename: editor?.document.uri.toString(), line: editor?.selection.active.line };
}

function setting(name: string): string | undefined {
  return vscode.workspace.getConfiguration("senf").get<string>(name) || undefined;
}
