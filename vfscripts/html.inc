# Helpers for writing a report as an HTML page. Text is written as it is given, so that it can hold markup:
# pass anything that comes from a trace through ConvertToHTML first.

set HTMLFile = 0;

# Opens the file and starts the page. Its handle is kept in HTMLFile.
H_OpenFile(path, title)
{
    HTMLFile = OpenFile(path);
    WriteString(HTMLFile, "<!DOCTYPE html>");
    WriteString(HTMLFile, "<html><head><meta charset=\"utf-8\"><title>" + title + "</title></head><body>");
    return HTMLFile;
}

# Ends the page and closes the file.
H_CloseFile()
{
    WriteString(HTMLFile, "</body></html>");
    CloseFile(HTMLFile);
}

# Writes text and a line break.
H_Line(line)
{
    WriteString(HTMLFile, "" + line + "<br>");
}

# Starts a table. The options are its attributes, and may be left out.
H_Table(options)
{
    WriteString(HTMLFile, H_StartTag("table", options));
}

# Starts a row of a table.
H_Row(options)
{
    WriteString(HTMLFile, H_StartTag("tr", options));
}

# Starts a cell and writes its text.
H_Cell(text, options)
{
    WriteString(HTMLFile, H_StartTag("td", options) + text);
}

# Ends a cell.
H_EndCell()
{
    WriteString(HTMLFile, "</td>");
}

# Ends a row.
H_EndRow()
{
    WriteString(HTMLFile, "</tr>");
}

# Ends a table.
H_EndTable()
{
    WriteString(HTMLFile, "</table>");
}

# The start tag of an element, with the options as its attributes.
H_StartTag(element, options)
{
    if (options) return "<" + element + " " + options + ">";
    return "<" + element + ">";
}
