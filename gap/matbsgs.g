# Orders, membership and words for GAP's permutation groups and matrix groups
# over finite fields, computed by the program matbsgs.
#
#   Read("matbsgs.g");
#   MatbsgsOrder(G);           the order
#   MatbsgsOrderInfo(G);       rec(order, certainty): "proved", "probable" or "assumed"
#   MatbsgsContains(G, x);     true or false
#   MatbsgsProgram(G, x);      a straight-line program in GeneratorsOfGroup(G), or fail
#   MatbsgsWord(G, x);         a short word: i is generator i, -i its inverse; or fail
#
# Further arguments are flags, as in MatbsgsOrder(G, "--verify", "always").
# Nothing is stored in G. If matbsgs is not on the PATH, set MATBSGS.path.

MATBSGS := rec(path := Filename(DirectoriesSystemPrograms(), "matbsgs"));
if MATBSGS.path = fail then
  MATBSGS.path := Filename(DirectoriesSystemPrograms(), "matbsgs.exe");
fi;

# Writes elements to a file, in the way that GAP prints plain lists.
MATBSGS.write := function(name, elements)
  local file, stream;
  if not IsBound(MATBSGS.directory) then
    MATBSGS.directory := DirectoryTemporary();
  fi;
  file := Filename(MATBSGS.directory, name);
  stream := OutputTextFile(file, false);
  SetPrintFormattingStatus(stream, false);
  PrintTo(stream, List(elements, function(x)
    if IsPerm(x) then
      return x;
    elif IsMatrixObj(x) and not IsList(x) then
      x := Unpack(x);
    fi;
    if not (IsMatrix(x) and IsFFECollColl(x)) then
      ErrorNoReturn("matbsgs takes permutations and matrices over finite fields");
    fi;
    return List(x, row -> List([1 .. Length(row)], j -> row[j]));
  end), "\n");
  CloseStream(stream);
  return file;
end;

# Runs a command on G, and returns its output, or fail if the answer is no.
MATBSGS.run := function(command, G, flags)
  local gens, output, stream, status;
  if MATBSGS.path = fail then
    ErrorNoReturn("matbsgs is not on the PATH: set MATBSGS.path");
  fi;
  gens := GeneratorsOfGroup(G);
  if IsEmpty(gens) then
    gens := [One(G)];
  fi;
  output := "";
  stream := OutputTextString(output, true);
  status := Process(DirectoryCurrent(), MATBSGS.path, InputTextNone(), stream,
    Concatenation(command, ["--quiet", MATBSGS.write("generators", gens)], List(flags, String)));
  CloseStream(stream);
  if status = 1 then
    return fail;
  elif status <> 0 then
    ErrorNoReturn("matbsgs ended with status ", status, "; see its message above");
  fi;
  return output;
end;

MATBSGS.ask := function(command, G, x, flags)
  return MATBSGS.run(Concatenation(command, ["--element", MATBSGS.write("element", [x])]), G, flags);
end;

MatbsgsOrderInfo := function(G, flags...)
  local tokens, value;
  tokens := SplitString(MATBSGS.run(["order", "--json"], G, flags), "", "{}\":, \n");
  value := key -> tokens[Position(tokens, key) + 1];
  return rec(order := Int(value("order")), certainty := value("certainty"));
end;

MatbsgsOrder := function(arg)
  return CallFuncList(MatbsgsOrderInfo, arg).order;
end;

MatbsgsContains := function(G, x, flags...)
  return MATBSGS.ask(["contains"], G, x, flags) <> fail;
end;

MatbsgsProgram := function(G, x, flags...)
  local text, lines, line, n;
  text := MATBSGS.ask(["word"], G, x, flags);
  if text = fail then
    return fail;
  fi;
  lines := [];
  for line in List(SplitString(text, "", "\n"), l -> SplitString(l, "", " ")) do
    n := List(line{[2 .. Length(line)]}, Int);
    if line[1] = "mu" then
      Add(lines, [[n[1], 1, n[2], 1], n[3]]);
    elif line[1] = "iv" then
      Add(lines, [[n[1], -1], n[2]]);
    elif line[1] = "pwr" then
      Add(lines, [[n[2], n[1]], n[3]]);
    elif line[1] = "oup" then
      Add(lines, [[n[2], 1], 1]);
    elif line[1] <> "inp" then
      ErrorNoReturn("unknown line in the program: ", line);
    fi;
  od;
  return StraightLineProgram(lines, Maximum(1, Length(GeneratorsOfGroup(G))));
end;

MatbsgsWord := function(G, x, flags...)
  local text, word, factor, n;
  text := MATBSGS.ask(["word", "--short"], G, x, flags);
  if text = fail then
    return fail;
  fi;
  word := [];
  for factor in Filtered(SplitString(text, "", "*\n"), f -> f <> "1") do
    n := Concatenation(List(SplitString(factor, "", "g^"), Int), [1]);
    Append(word, ListWithIdenticalEntries(AbsInt(n[2]), SignInt(n[2]) * n[1]));
  od;
  return word;
end;
