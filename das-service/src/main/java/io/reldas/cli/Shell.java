package io.reldas.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/**
 * What a command is run from.
 *
 * @param terminal null unless a person is watching standard error
 */
record Shell(
    PrintWriter out,
    PrintWriter err,
    Map<String, String> environment,
    @Nullable Terminal terminal) {

  /** Output is UTF-8 in every locale: under an ASCII one Java would write question marks. */
  static Shell ofProcess() {
    return new Shell(
        new PrintWriter(new FileOutputStream(FileDescriptor.out), true, UTF_8),
        new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8),
        System.getenv(),
        ProcessTerminal.find());
  }

  static Shell of(CommandSpec command) {
    Object top = command.commandLine().getCommandSpec().root().userObject();
    return top instanceof Das das ? das.shell : ofProcess();
  }
}
