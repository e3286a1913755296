using System.Text;

namespace Portolan.Files.Tests.Reading;

public sealed class SavedByPeopleTests
{
    private const string Clean = "Id,Name,PostCode,Credit,Since,Active\n1,Müller – Söhne,01067,1234.5,2024-01-31,true\n2,Quay,,0.25,2024-04-03,false\n";
    private const string Expected = "1|Müller – Söhne|01067|1234.5|2024-01-31|True\n2|Quay|-|0.25|2024-04-03|False";

    private const string Json = """
        [{"Id": 1, "Name": "Müller – Söhne", "PostCode": "01067", "Credit": 1234.5, "Since": "2024-01-31", "Active": true},
         {"Id": 2, "Name": "Quay", "Credit": 0.25, "Since": "2024-04-03", "Active": false}]
        """;

    private const string Xml = """
        <rows><row Id="1" Name="Müller – Söhne" PostCode="01067" Credit="1234.5" Since="2024-01-31" Active="true"/>
        <row Id="2" Name="Quay" Credit="0.25" Since="2024-04-03" Active="false"/></rows>
        """;

    public static TheoryData<string> CsvFiles =>
    [
        Clean,
        Clean.Replace(',', ';'),
        Clean.Replace(',', '\t'),
        "sep=^\r\n" + Clean.Replace(',', '^'),
        Clean.ReplaceLineEndings("\r\n"),
        Clean.ReplaceLineEndings("\r"),
        Clean.TrimEnd(),
        Clean.Replace(",", " , "),
        Clean.Replace("\n", ",\n"),
        Clean.Replace("\n", "\n\n  \n,,,,,\n\"\",\"\"\n"),
        "Suppliers, \"as of; today\n# Name\n\n" + Clean,
        Clean.Replace("Id,Name,PostCode", "ID, name ,Post Code"),
        "active;since;credit;post_code;name;id;Remarks\nJA;31.01.2024;1.234,50 €;01067;Müller – Söhne;1;12\" pipe\nnein;03.04.2024;0,25;;Quay;2;7\" pipe\n",
        "Id,Name,PostCode,Credit,Since,Active\n1.0,Müller – Söhne,01067,\"$1,234.50\",1/31/2024,Y\n2.0,Quay,,2.5E-01,4/3/2024 12:00:00 AM,0\n",
    ];

    [Theory, MemberData(nameof(CsvFiles))]
    public async Task A_CSV_file_reads_like_the_clean_one(string text)
    {
        await using var desk = new Desk().With(text);

        Assert.Equal(Expected, await desk.ReadAsync());
    }

    [Theory]
    [InlineData(FileFormat.Json, """
        // exported
        {"count": 2, "tags": [], "supplier": [
          {"id": "1", "NAME": "Müller – Söhne", "post code": "01067", "credit": "1,234.50", "since": "31 Jan 2024", "active": "yes", "more": {"a": [1]}},
          null, {},
          {"id": 2.0, "name": "Quay", "post_code": null, "credit": 2.5e-1, "since": "2024-04-03T00:00:00Z", "active": 0,},
        ]}
        """)]
    [InlineData(FileFormat.Xml, """
        <?xml version="1.0" encoding="utf-16"?>
        <data xmlns="urn:shop" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
          <title>Suppliers</title>
          <supplier id="1"><name>M&#252;ller <!-- and -->– <![CDATA[Söhne]]></name><post_x0020_code>01067</post_x0020_code>
            <credit> 1234,5 </credit><since>January 31st, 2024</since><active>1</active><more><a/></more></supplier>
          <supplier/>
          <supplier id="2"><name>Quay</name><post-code i:nil="true"/><credit>0,25</credit><since>2024/4/3</since><active>FALSE</active></supplier>
        </data>
        """)]
    public async Task A_JSON_or_XML_file_reads_like_the_clean_one(FileFormat format, string text)
    {
        await using var desk = new Desk(format).With(text);

        Assert.Equal(Expected, await desk.ReadAsync());
    }

    [Theory]
    [InlineData(FileFormat.Csv, Clean)]
    [InlineData(FileFormat.Json, Json)]
    [InlineData(FileFormat.Xml, Xml)]
    public async Task Every_usual_encoding_is_read_and_kept(FileFormat format, string text)
    {
        foreach (var encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false), Encoding.UTF32, Desk.Windows1252 })
        {
            await using var desk = new Desk(format).With(text, encoding: encoding);
            Assert.Equal(Expected, await desk.ReadAsync());

            await desk.ChangeAsync(2, s => s.Name = "Pier");
            Assert.Equal([.. encoding.Preamble, .. encoding.GetBytes(text.Replace("Quay", "Pier"))], File.ReadAllBytes(desk.PathOf()));
        }
    }

    [Theory]
    [InlineData("ÄÖÜäöüß")]
    [InlineData("«Åæø» ¿¡áñ")]
    [InlineData("Crème brûlée à l'été, Müller & Söhne, Ærø, São João, £½×¼")]
    public async Task Accents_in_a_row_are_still_Windows_1252(string name)
    {
        await using var desk = new Desk().With($"Id;Name\n1;{name}\n", encoding: Desk.Windows1252);
        await desk.ChangeAsync(1, s => s.PostCode = "é");

        Assert.Equal($"1|{name}|é|-|-|-", await desk.ReadAsync());
    }

    [Fact]
    public async Task Stray_quotes_do_not_merge_rows()
    {
        await using var desk = new Desk().With("Id,Name\n1,12\" pipe\n2,3\" nail\n");

        Assert.Equal("1|12\" pipe|-|-|-|-\n2|3\" nail|-|-|-|-", await desk.ReadAsync());
    }

    [Fact]
    public async Task Another_code_page_is_refused_until_it_is_named()
    {
        var cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        await using var unnamed = new Desk().With("Id,Name\n1,Причал\n", encoding: cyrillic);
        await using var named = new Desk(options: new() { Encoding = cyrillic }).With("Id,Name\n1,Причал\n", encoding: cyrillic);

        Assert.Matches("^Supplier.csv, line 2, column 3: .*FileStoreOptions.Encoding", await unnamed.RefusalAsync());
        Assert.Equal("1|Причал|-|-|-|-", await named.ReadAsync());
    }

    [Fact]
    public async Task A_stray_byte_in_UTF_8_is_not_taken_for_a_code_page()
    {
        await using var desk = new Desk();
        File.WriteAllBytes(desk.PathOf(), [.. "Id,Name\n1,Müller\n2,No"u8, 0xEB, .. "l\n"u8]);

        Assert.StartsWith("Supplier.csv, line 3, column 5: ", await desk.RefusalAsync());
    }

    [Theory]
    [InlineData("Id,Name\n1,A\n2,B\n", "Id,Name,Version\n1,C,2\n2,B,1\n")]
    [InlineData("Id,Name,Version\n1,A,\n2,B,\n", "Id,Name,Version\n1,C,2\n2,B,\n")]
    public async Task A_row_with_no_version_has_the_first(string before, string after)
    {
        await using var desk = new Desk().With(before);

        await desk.Open(new VersionedSupplierMap()).RunAsync(async session => (await session.GetAsync<Supplier>(1)).Name = "C");
        Assert.Equal(after, desk.Text());
    }

    [Fact]
    public async Task A_file_name_may_have_another_case()
    {
        await using var desk = new Desk().With(Clean, "SUPPLIER");

        await desk.RemoveAsync(2);
        Assert.Equal([desk.PathOf("SUPPLIER")], Directory.GetFiles(desk.Folder));
        Assert.Equal(Expected.Split('\n')[0], await desk.ReadAsync());
    }
}

public sealed partial class VersionedSupplierMap : Map<Supplier>
{
    protected override void Configure(MapBuilder<Supplier> map) => map.Version();
}
