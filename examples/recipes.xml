<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE recipes SYSTEM "recipes.dtd" [
  <!ENTITY celsius "&#xA0;°C">
  <!ATTLIST recipe vegan (yes | no) "no">
]>
<!-- A document with a DTD, which supplies an entity and defaults: search for //recipe[@course = 'main']/title -->
<recipes>
  <recipe serves="4" vegan="yes">
    <title>Roast squash with chestnuts</title>
    <ingredient id="squash" amount="1 kg">winter squash</ingredient>
    <ingredient id="chestnuts" amount="200 g">cooked chestnuts</ingredient>
    <ingredient id="oil">olive oil</ingredient>
    <step>Cut the <use ref="squash">squash</use> into wedges and turn them in <use ref="oil">oil</use>.</step>
    <step>Roast for 30 minutes at 200&celsius;.</step>
    <step>Add the <use ref="chestnuts">chestnuts</use> for the <em>last</em> five minutes.</step>
  </recipe>
  <recipe serves="2" course="dessert">
    <title>Baked pears</title>
    <ingredient id="pears" amount="2">firm pears</ingredient>
    <ingredient id="syrup" amount="3 tbsp">maple syrup</ingredient>
    <ingredient id="butter" amount="20 g">butter</ingredient>
    <step>Halve the <use ref="pears">pears</use> and dot them with <use ref="butter">butter</use>.</step>
    <step>Pour on the <use ref="syrup">syrup</use> and bake for 25 minutes at 180&celsius;.</step>
  </recipe>
</recipes>
