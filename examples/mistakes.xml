<?xml version="1.0" encoding="UTF-8"?>
<!-- Each tree holds one mistake. Open the Problems panel, and watch the list shrink as you mend them. -->
<survey>
  <tree id="t1">
    <species>Fagus sylvatica</specie>
  </tree>
  <tree id=t2>
    <species>Taxus baccata</species>
  </tree>
  <tree id="t3" id="t4">
    <species>Alnus glutinosa</species>
  </tree>
  <tree id="t5">
    <remark>Ivy & moss on the trunk</remark>
  </tree>
  <tree id="t6">
    <girth>212&nbsp;cm</girth>
  </tree>
  <tree id="t7">
    <geo:point>52.114 5.187</geo:point>
  </tree>
</survey>
