import java.io.IOException;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;

/** Builds the tree of each file with the parser that ANTLR has generated. */
public final class ParseJava {
    public static void main(String[] files) throws IOException {
        for (String file : files) {
            var lexer = new Java8Lexer(CharStreams.fromFileName(file));
            var parser = new Java8Parser(new CommonTokenStream(lexer));
            parser.compilationUnit();
            System.out.println(parser.getNumberOfSyntaxErrors() == 0 ? "accept" : "reject");
        }
    }
}
