<?xml version="1.0" encoding="utf-8"?>
<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
  <meta>
    <version comment="a &quot;draft&quot;">7</version>
    <date>2026-12-01</date>
    <language>und-Latn</language>
    <language>iw</language>
    <scope type="domain">example</scope>
    <scope type="brand">any</scope>
    <validity-start>2027-01-01</validity-start>
    <validity-end>2028-01-01</validity-end>
    <unicode-version>11.0.0</unicode-version>
    <description type="text/html">
&lt;p&gt;Every construct of RFC 7940 &amp; no language: ''' """ \ &#x202E; &#xD;&lt;/p&gt;
</description>
    <references>
      <reference id="0" comment="two&#xA;lines">A dictionary</reference>
      <reference id="A-1"/>
    </references>
  </meta>
  <data>
    <char cp="">
      <var cp="200C" type="invalid"/>
    </char>
    <char cp="002D" not-when="edge" ref="0 A-1" comment="it's a hyphen"/>
    <range first-cp="0030" last-cp="0039" when="any" tag="digit sc:Zyyy" comment="digits"/>
    <char cp="0061" tag="vowel">
      <var cp="0061" type="self"/>
      <var cp="0061 0301"/>
      <var cp="05D0" type="blocked" when="edge" ref="0" comment="at an edge"/>
      <var cp="05D0" type="odd" not-when="edge"/>
    </char>
    <char cp="0061 002D 007A"/>
    <char cp="0061 0301"/>
    <range first-cp="0062" last-cp="007A"/>
    <char cp="05D0"/>
    <char cp="200C">
      <var cp="" type="allocatable"/>
    </char>
    <char cp="2F800"/>
  </data>
  <rules>
    <class name="listed" ref="0" comment="a list">002D 0061-0063 0301 005D</class>
    <class name="vowels" from-tag="vowel"/>
    <symmetric-difference name="U">
      <complement>
        <class by-ref="listed" comment="inner"/>
      </complement>
      <union>
        <class property="gc:L"/>
        <intersection>
          <class by-ref="vowels"/>
          <class property="ccc:0"/>
        </intersection>
        <difference ref="A-1">
          <class from-tag="sc:Zyyy"/>
          <class>0030</class>
        </difference>
      </union>
    </symmetric-difference>
    <rule name="any"/>
    <rule name="edge" comment="first, last or with a digit">
      <choice>
        <rule comment="first">
          <look-behind>
            <start/>
          </look-behind>
          <anchor comment="here"/>
        </rule>
        <rule>
          <anchor/>
          <look-ahead>
            <class by-ref="U" count="1+"/>
            <end/>
          </look-ahead>
        </rule>
        <class from-tag="digit"/>
        <rule>
          <any/>
        </rule>
      </choice>
    </rule>
    <rule name="counted">
      <start/>
      <any count="0+"/>
      <char cp="0061 0301" count="2" ref="0" comment="a ''' quote"/>
      <char cp="0022" count="1"/>
      <rule by-ref="any" count="0:1"/>
      <choice count="2:5" comment="a choice">
        <rule/>
        <choice>
          <any/>
          <char cp="200C"/>
        </choice>
      </choice>
      <rule count="3+">
        <choice>
          <any/>
          <class by-ref="vowels"/>
        </choice>
      </rule>
    </rule>
    <action disp="invalid" match="counted" ref="0" comment="too regular"/>
    <action disp="on-request" not-match="counted" any-variant="odd self"/>
    <action disp="activated" only-variants="self"/>
    <action disp="allocatable" all-variants="allocatable"/>
    <action disp="valid"/>
  </rules>
</lgr>
