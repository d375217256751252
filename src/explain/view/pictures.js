// Generated from web/src/pictures by web/build-pictures. Do not edit.
"use strict";(()=>{function K(o,e){return o.append(...e.filter(t=>!!t)),o}function s(o,e,...t){let n=document.createElement(o);return e&&(n.className=e),K(n,t)}function M(o,e,...t){let n=document.createElementNS("http:/\
/www.w3.org/2000/svg",o);for(let[r,i]of Object.entries(e))n.setAttribute(r,String(i));return K(n,t)}function L(o,e,t=o){let n=s("button","",o);return n.type="button",n.title=t,n.setAttribute("aria-lab\
el",t),n.addEventListener("click",e),n}function q(o,e,...t){return s("section",`panel ${o}`,s("h3","",e),...t)}function S(o,e){if(!e)return;let[t,n]=[o.getBoundingClientRect(),e.getBoundingClientRect()],
r=24,i=(l,c)=>Math.min(l-r,Math.max(c+r,0));o.scrollTop+=i(n.top-t.top,n.bottom-t.bottom),o.scrollLeft+=i(n.left-t.left,n.right-t.right)}function U({frames:o,ending:e},t){let n=s("div","scrolls reductions"),[r,i]=[s("div","scrolls"),s("p","caption")];i.ariaLive="polite";let l=o.some(d=>d.store.length+d.functions.length>0),c=s("div",l?"\
stage machine":"stage machine storeless");c.append(q("","Term and type",n)),l&&c.append(q("","Store",r));let h=(d,a)=>{let[f,g,b]=d.term,u=g&&s("mark",d.isStuck?"failing":"",g);return s("div",a?"reduc\
tion now":"reduction",s("span","faint",d.rule&&`\u2192 ${d.rule}`),s("code","term",f,u,b),d.type===null?s("span","failing","no type"):t.formula(`: ${d.type}`))},m=([d,a],f)=>s("div",f?"cell current":"\
cell",s("b","",d),s("code","term",a)),p=d=>{let[a,f]=[o[d],o[d-1]];if(!a)return;n.replaceChildren(...o.slice(0,d+1).map(u=>h(u,u===a))),S(n,n.lastElementChild),r.replaceChildren(...a.store.map((u,y)=>m(
u,f!==void 0&&f.store[y]?.[1]!==u[1])),...a.functions.length>0?[s("h3","","Recursive functions")]:[],...a.functions.map(u=>m(u,!1)));let b=d===o.length-1?e.map(u=>s("span","result",...t.text(u))):["Th\
e part that is lit is reduced next."];i.replaceChildren(s("span","",...b))};return{element:s("div","inference",i,c),length:o.length,go:p}}var ae=9.1,le=84,O=56,de=620,R=class{constructor(e,t){this.types=e;this.layouts=new Map(t.map(l=>[l,this.layOut(l)]));let n=[...this.layouts.values()].flatMap(l=>[...l.values()]),r=n.reduce((l,c)=>Math.
max(l,c.x+c.width/2+O),300),i=n.reduce((l,c)=>Math.max(l,c.y+50),120);this.drawing.setAttribute("viewBox",`0 0 ${r} ${i}`),this.drawing.setAttribute("aria-label","The types as a graph"),this.element.style.
setProperty("--width",String(r)),this.element.style.setProperty("--height",String(i)),this.drawing.append(this.edges),this.element.append(this.drawing)}types;element=s("div","canvas");drawing=M("svg",
{role:"img"});edges=M("g",{});boxes=new Map;layouts;show(e){let t=this.layouts.get(e)??new Map,n=new Map;for(let[a,{members:f}]of t)for(let g of f)n.set(g,a);let r=a=>t.get(n.get(a)??-1),{event:i}=e,l=i&&
"equation"in i?i.equation:void 0,c=l?[n.get(l.left),n.get(l.right)]:[],h=i?.kind==="step"&&["clash","occurs"].includes(i.action),m=[...t.values()].flatMap(a=>a.parts.map((f,g)=>ce(a,typeof f=="string"?
f:r(f),g,a.parts.length))),d=(h&&l?[l]:e.pending??(l?[l]:[])).slice(0,1).map(a=>me(r(a.left),r(a.right),h));this.edges.replaceChildren(...[...m,...d].filter(a=>a!==void 0));for(let[a,f]of this.boxes)n.
has(a)||f.setAttribute("class","absent");for(let[a,f]of t){let g=c.includes(a)?h?"failing":"current":"";for(let b of f.members){let u=this.boxes.get(b)??this.drawing.appendChild(M("g",{}));this.boxes.
set(b,u),u.style.transform=`translate(${f.x}px, ${f.y}px)`,u.setAttribute("class",`type ${b===a?g:"merged"}`),b===a&&u.replaceChildren(...this.draw(a,f))}}S(this.element,this.drawing.querySelector(".c\
urrent, .failing"))}draw(e,t){let n=M("text",{y:5});this.names(e,t.members).forEach((i,l)=>{l>0&&n.append(" = ");let c=n.appendChild(M("tspan",{},i.text));i.isVariable&&(c.style.fill=this.types.ink.colour(
i.text)),i.isVariable&&(c.style.fontWeight="bold")});let{width:r}=t;return[M("rect",{x:-r/2,y:-15,width:r,height:30,rx:15}),n]}names(e,t){let r=t.map(c=>this.types.node(c)).filter(c=>c.form==="variabl\
e").map(({name:c})=>({text:c,isVariable:!0})),{form:i,name:l}=this.types.node(e);return i==="variable"?r:[...r,{text:l,isVariable:!1}]}constant(e){let{form:t,name:n,parts:r}=this.types.node(e);return t!==
"variable"&&r.length===0?n:void 0}merge(e){let t=new Map(e.bindings),n=d=>this.types.resolve(d,t);for(let[d,a]of e.decomposed)n(d)!==n(a)&&t.set(n(a),n(d));let r=new Map,i=new Set,l=d=>{if(i.has(d))return;
i.add(d);let a=n(d),{parts:f}=this.types.node(a),g=r.get(a)??{members:[],parts:f.map(b=>this.constant(b)??n(b)),x:0,y:0,width:0};r.set(a,g),g.members.push(d),l(a);for(let b of this.types.node(d).parts)
this.constant(b)||l(b)},{event:c,raised:h,pending:m=[]}=e,p=c?.kind==="step"?[c.equation]:[];for(let{left:d,right:a}of[...h,...p,...m.slice(0,1)])[d,a].forEach(l);for(let[d,a]of r){let f=this.names(d,
a.members).reduce((g,b)=>g+b.text.length+3,0);a.width=Math.max(30,f*ae-8)}return r}layOut(e){let t=this.merge(e),n=[...t.values()],r=g=>g.parts.flatMap(b=>typeof b=="number"&&t.get(b)||[]),i=new Map,l=(g,b,u)=>{
if(!(u.includes(g)||(i.get(g)??-1)>=b)){i.set(g,b);for(let y of r(g))l(y,b+1,[...u,g])}},c=new Set(n.flatMap(r)),h=[...n.filter(g=>!c.has(g)),...n];for(let g of h)i.has(g)||l(g,0,[]);let m=[],p=new Set,
d=(g,b)=>{p.add(g);let u=r(g).filter((w,x,k)=>!p.has(w)&&k.indexOf(w)===x),y=i.get(g)??0,C=Math.max(m[y]??0,b);for(let w of u)p.has(w)||d(w,u.length>1?C-20:C);let v=u.reduce((w,x)=>w+x.x,0)/(u.length||
1);g.x=Math.max(Math.max(C,m[y]??0)+O/2+g.width/2,v),g.y=34+y*le,m[y]=g.x+g.width/2+O/2};for(let g of h)p.has(g)||d(g,0);let a=Math.max(1,...m.filter(Boolean)),f=Math.min(1.5,Math.max(1,de/a));for(let g of n)
g.x*=f;return t}};function ce(o,e,t,n){if(!e)return;let r=n>1?2*t/(n-1)-1:0,[i,l]=[o.x+r*9,o.y+13];if(typeof e=="string"){let[h,m]=[i+r*17,l+16],p=M("line",{x1:i,y1:l,x2:h,y2:m});return M("g",{class:"\
part"},p,M("text",{x:h+r*4,y:m+14},e))}let c=`M ${i} ${l} C ${i+r*26} ${l+30}, ${e.x} ${e.y-42}, ${e.x} ${e.y-15}`;return M("path",{d:c,class:"part"})}function me(o,e,t){if(!o||!e||o===e)return;let[n,
r]=[(o.x+e.x)/2,(o.y+e.y)/2-(o.y===e.y?56:0)],i=`M ${o.x} ${o.y} Q ${n} ${r} ${e.x} ${e.y}`;return M("path",{d:i,class:t?"equal failing":"equal"})}function j({events:o}){let e=o.filter(t=>t.kind==="constraint");return new Map(e.map(({equation:t,node:n,range:r})=>[t.origin,{node:n,range:r}]))}function Y(o){let e=j(o),t={event:void 0,isResult:!1,node:void 0,
range:void 0,reached:new Map,assumed:[],raised:[],pending:void 0,bindings:new Map,decomposed:[]},n=[t];for(let r of o.events){let i="node"in r?r.node:void 0,l="range"in r?r.range:o.nodes[i??-1]?.range;
t={...t,event:r,node:i,range:l,pending:void 0,...pe(t,r,e)},n.push(t)}return n.push({...t,event:void 0,isResult:!0,...o.result&&{node:0,range:null}}),n}function pe(o,e,t){switch(e.kind){case"enter":return{
reached:new Map(o.reached).set(e.node,void 0)};case"typed":return{reached:new Map(o.reached).set(e.node,e.type)};case"assume":return{assumed:[...o.assumed,e]};case"constraint":{let{left:n,right:r}=e.equation;
return o.raised.some(l=>l.left===n&&l.right===r)?{}:{raised:[...o.raised,e.equation]}}case"solve":return{pending:e.equations};case"step":{let{action:n,binding:r,equation:i,remaining:l}=e,c=n==="decomp\
ose"?[[i.left,i.right]]:[];return{...t.get(i.origin),pending:l,bindings:r?new Map(o.bindings).set(...r):o.bindings,decomposed:[...o.decomposed,...c]}}case"remark":return{}}}var J=9.1,ue=68,he=18,Q=34,H=class{constructor(e,t,n){this.nodes=e;this.types=t;let r=e.map((m,p)=>{let d=n.map(a=>{let f=a.reached.get(p),g=this.label(p,a).reduce((u,y)=>u+y.text.length,0),b=f===void 0?
0:t.width(f,a.bindings);return Math.max(g+2,Math.min(b,Q))});return Math.max(...d)*J+he}),i=(m,p)=>{let d=this.children(m).reduce((f,g)=>f+i(g,p+ue),0),a=Math.max(r[m]??0,d);return this.places.set(m,{
x:0,y:p,width:a}),a},l=(m,p)=>{let d=this.place(m),a=this.children(m).reduce((g,b)=>g+this.place(b).width,0),f=p+(d.width-a)/2;for(let g of this.children(m))l(g,f),f+=this.place(g).width;d.x=p+d.width/
2},c=i(0,20);l(0,0);let h=Math.max(...[...this.places.values()].map(m=>m.y))+44;this.drawing=M("svg",{viewBox:`0 0 ${c} ${h}`,role:"img"}),this.drawing.setAttribute("aria-label","The syntax tree, with\
 the types found so far"),this.element.style.setProperty("--width",String(c)),this.element.style.setProperty("--height",String(h)),this.element.append(this.drawing)}nodes;types;element=s("div","canvas");places=new Map;drawing;show(e){
let t=this.nodes.flatMap(({children:n},r)=>n.map(i=>{let[l,c]=[this.place(r),this.place(i)],h=l.y+(e.reached.get(r)===void 0?14:38),m=e.reached.has(i)?"":"unreached";return M("line",{x1:l.x,y1:h,x2:c.
x,y2:c.y-14,class:m})}));this.drawing.replaceChildren(...t,...this.nodes.map((n,r)=>this.draw(r,e))),S(this.element,this.drawing.querySelector(".current"))}draw(e,t){let{x:n,y:r}=this.place(e),i=this.
label(e,t),l=i.reduce((m,p)=>m+p.text.length,0)*J+16,c=t.reached.get(e),h=t.node===e?"current":t.reached.has(e)?"":"unreached";return M("g",{transform:`translate(${n} ${r})`,class:h},M("rect",{x:-l/2,
y:-14,width:l,height:28,rx:6}),this.text(i,5),c!==void 0&&this.text(this.types.words(c,t.bindings),31))}label(e,t){let n=this.nodes[e]?.label??"",r=t.assumed.findLast(i=>i.node===e&&n===`fun ${i.name}`);
return r?[{text:`${n} : `,isVariable:!1},...this.types.words(r.type,t.bindings)]:[{text:n,isVariable:!1}]}text(e,t){let n=M("text",{y:t}),r=Q+12*+(t<10);for(let{text:i,isVariable:l}of e){r-=i.length;let c=n.
appendChild(M("tspan",{},r<0?"\u2026":i));if(r<0)break;l&&(c.style.fill=this.types.ink.colour(i)),l&&(c.style.fontWeight="bold")}return n}children(e){return this.nodes[e]?.children??[]}place(e){return this.
places.get(e)??{x:0,y:0,width:0}}};var fe=60,ge={form:"postfix",name:"?",parts:[]},be={arrow:0,tuple:1,prefix:2,postfix:3,variable:3},A=class{constructor(e,t){this.nodes=e;this.ink=t;for(let n of e)n.form==="variable"&&t.colour(n.name)}nodes;ink;node(e){
return this.nodes[e]??ge}resolve(e,t){let n=t.get(e);return n===void 0?e:this.resolve(n,t)}words(e,t){let n=[],r=fe,i=(h,m=!1)=>{n.push({text:h,isVariable:m})},l=(h,m,p)=>{h.forEach((d,a)=>{a>0&&i(m),
c(d,p)})},c=(h,m)=>{let{form:p,name:d,parts:a}=this.node(this.resolve(h,t)),f=be[p]<m;if(r--<=0){i("\u2026");return}f&&i("("),p==="arrow"?(l(a.slice(0,1),"",1),i(" \u2192 "),l(a.slice(1),"",0)):p==="t\
uple"?l(a," * ",2):p==="prefix"?(i(`${d} `),l(a,"",3)):(a.length>1&&i("("),l(a,", ",a.length>1?0:2),a.length>0&&i(a.length>1?") ":" "),i(d,p==="variable")),f&&i(")")};return c(e,0),n}width(e,t){return this.
words(e,t).reduce((n,r)=>n+r.text.length,0)}element(e,t){let n=this.words(e,t);return s("code","",...n.map(r=>r.isVariable?this.ink.variable(r.text):r.text))}equation({left:e,right:t},n){return s("cod\
e","",this.element(e,n)," = ",this.element(t,n))}};var X=new Map;function Z(o,e,t,n){let r=new A(o.types,t),i=Y(o),l=j(o),c=o.nodes.length>0?new H(o.nodes,r,i):void 0,h=new R(r,i),m=s("p","caption");m.ariaLive="polite";let[p,d,a]=[s("span",""),s("ol",
"equations"),s("ul","solution")],f=q("constraints","",s("div","scrolls",d));f.firstElementChild?.append(p);let g=s("div",c?"stage":"stage treeless",c&&q("tree","Syntax tree",c.element),q("graph","Type\
s",h.element),f,q("bound","Substitution",s("div","scrolls",a))),b=new W(o,r),u=w=>{let{event:x,pending:k,raised:$,bindings:E}=w,T=k!==void 0&&o.events.some(N=>N.kind==="solve"),B=T?k:$,V=x&&"equation"in
x?x.equation.origin:void 0,I=(N,se)=>{let oe=T?se===0:N.origin===V,_=s("li",oe?"current":"",r.equation(N,T?E:X));return n.follow(_,l.get(N.origin)?.range),_};p.textContent=T?"Left to solve":"Constrain\
ts",d.replaceChildren(...B.map(I)),T&&B.length===0&&d.append(s("li","faint","nothing")),d.parentElement&&S(d.parentElement,d.querySelector(".current"))},y=({bindings:w,event:x})=>{let k=x?.kind==="ste\
p"?x.binding?.[0]:void 0,$=E=>{let T=[r.element(E,X),s("code",""," := "),r.element(E,w)];return s("li",E===k?"current":"",...T)};a.replaceChildren(...[...w.keys()].map($)),a.parentElement&&S(a.parentElement,
a.lastElementChild)},C=({reached:w,bindings:x})=>{let k=o.result?w.get(0):void 0;if(k===void 0)return e.map(E=>s("span","result",...t.text(E)));let $=e.map(E=>E.map(([,T])=>T).join(""));return[s("span",
"result","The type is ",r.element(k,x),"."),s("code","faint",$.join("   "))]},v=w=>{let x=i[w];if(!x)return;let k=x.isResult?C(x):b.tell(x,i[w-1]);m.replaceChildren(s("span","",...k)),n.light(x.range),
c?.show(x),h.show(x),u(x),y(x)};return{element:s("div","inference",m,g),length:i.length,go:v}}var W=class{constructor(e,t){this.run=e;this.types=t}run;types;tell({event:e,bindings:t},n){let{run:r,types:i}=this,
l=h=>s("code","term",r.nodes[h]?.quote),c=h=>{let m=r.nodes[h??-1]?.rule;return m&&s("span","rule",m)};switch(e?.kind){case void 0:return[r.nodes.length>0?"What is the type of this term?":"Do these eq\
uations have a solution?"];case"enter":return[c(e.node),"To type ",l(e.node),", start with its parts."];case"assume":return[c(e.node),"Give ",s("code","term",e.name)," the type ",i.element(e.type,t),"\
."];case"typed":{let h=e.scheme?[", a fresh instance of ",...i.ink.text(e.scheme)]:[];return[c(e.node),l(e.node)," has the type ",i.element(e.type,t),...h,"."]}case"constraint":return[c(e.node),e.node===
void 0?"One equation is ":"The rule demands ",i.equation(e.equation,t),"."];case"remark":return[c(e.node),...i.ink.text(e.text),"."];case"solve":return[e.equations.length>0?"Now unify, from the first \
equation to the last.":"There is nothing to unify."];case"step":return[s("span","rule",e.action),...this.step(e,n?.bindings??t)]}}step({action:e,equation:t,binding:n},r){let{types:i}=this,l=i.equation(
t,r);if(n){let[h,m]=n.map(p=>i.element(p,r));return[l," holds if ",h," becomes ",m," everywhere. Their nodes merge."]}return[l,{bind:"",drop:" holds already.",decompose:" holds if the parts of its sid\
es are equal, pair by pair.",clash:" can\u2019t hold: its sides are built differently.",occurs:" can\u2019t hold: the variable would have to contain itself."}[e]]}};var ye=/('_?[a-z]\w*|\bt\(\d+\)|\?\d+|\bu\d+\b|(?<![\w'])[a-z]\d*'*(?![\w'(]| ?:))/,xe=[[/(?<=^| )->(?= |$)/g,"\u2192"],[/(?<=^| )\|-(?= |$)/g,"\u22A2"],[/ -\|(?= |$)/g," \u22A3"],[/ ==> /g," \u21D2 "],
[/\bforall /g,"\u2200"]],ee=[255,25,150,315,70,200,350,115,285,45,175,230],P=class{hues=new Map;colour(e){let t=this.hues.get(e)??ee[this.hues.size%ee.length]??0;return this.hues.set(e,t),`light-dark(\
oklch(0.5 0.17 ${t}), oklch(0.8 0.13 ${t}))`}variable(e){let t=s("var","",e);return t.style.color=this.colour(e),t}formula(e){let n=xe.reduce((r,[i,l])=>r.replace(i,l),e).split(ye);return s("code","",
...n.map((r,i)=>i%2?this.variable(r):r))}text(e){return e.map(([t,n])=>t==="formula"?this.formula(n):t==="code"?s("code","term",n):n)}},z=class{constructor(e){this.text=e;this.element.hidden=e==="",this.
light(null)}text;element=s("pre","source");light(e){if(!e){this.element.replaceChildren(this.text);return}let t=s("mark","",this.text.slice(...e));this.element.replaceChildren(this.text.slice(0,e[0]),
t,this.text.slice(e[1])),S(this.element,t)}follow(e,t){let n=[];t&&(e.addEventListener("pointerenter",()=>{n=[...this.element.childNodes],this.light(t)}),e.addEventListener("pointerleave",()=>this.element.
replaceChildren(...n)))}};var G=class{constructor(e){this.show=e;Object.assign(this.slider,{type:"range",min:"0",max:String(e.length-1)}),this.slider.setAttribute("aria-label","Step"),this.slider.addEventListener("input",()=>this.
go(this.slider.valueAsNumber)),this.next.className="primary";let t=L("End",()=>this.go(e.length));this.element=s("div","player",this.back,this.next,this.slider,this.status,t),this.element.hidden=e.length<
2,this.go(0)}show;element;slider=s("input","");status=s("span","status");back=L("\u2190 Back",()=>this.move(-1),"Back");next=L("Next \u2192",()=>this.move(1),"Next");position=0;press(e){let{length:t}=this.
show,n={ArrowLeft:-1,PageUp:-1,ArrowRight:1,PageDown:1,Home:-t,End:t},r=t>1?n[e]:void 0;return r&&this.move(r),r!==void 0}move(e){this.go(this.position+e)}go(e){let t=this.show.length-1;this.position=
Math.max(0,Math.min(e,t)),this.slider.value=String(this.position),this.status.textContent=`${this.position} of ${t}`,this.back.ariaDisabled=String(this.position===0),this.next.ariaDisabled=String(this.
position===t),this.show.go(this.position)}};var we=130,ve=8,Me="\u2080\u2081\u2082\u2083\u2084\u2085\u2086\u2087\u2088\u2089",D=class{names=new Map;abbreviate(e){let[t,...n]=e,r=t?.[0]==="formula"?/^(W\(\{)?(.*?)( \|- |\}, )$/.exec(t[1]):null,i=r?.[2]??
"";if(!r||i.length<=ve)return[e,void 0];let{name:l}=this.entry(i);return[[["formula",r[1]?`W(${l}, `:`${l} |- `],...n],i]}legend(e){let t=r=>[...e].some(i=>i===r||i.startsWith(`${r}, `));return[...this.
names].filter(([r])=>t(r)).map(([,{name:r,definition:i}])=>`${r} = ${i}`)}entry(e){let t=this.names.get(e);if(t)return t;let n=[...this.names].findLast(([c])=>e.startsWith(`${c}, `)),r=[...String(this.
names.size+1)].map(c=>Me[Number(c)]),i=n?n[1].name+e.slice(n[0].length):e,l={name:`\u0393${r.join("")}`,definition:i};return this.names.set(e,l),l}};function te(o,e,t,n){let r=new D,i=new Map,l=u=>{i.
set(u,r.abbreviate(u.text)),u.children.forEach(l)};l(o);let c=u=>{let y=(i.get(u)?.[0]??[]).reduce((v,[,w])=>v+w.length,0),C=u.children.reduce((v,w)=>v+c(w)+3,0);return Math.max(y,C)+u.rule.length/2},
h=e==="proof"&&c(o)<=we,m=[...i.keys()].filter(u=>u.children.length>0),[p,d]=[s("div",h?"scrolls proof":"scrolls"),s("div","legend")];p.style.setProperty("--letters",String(c(o)));let a=new Set,f=u=>{
let y=new Set,C=v=>{let[w,x]=i.get(v)??[v.text,void 0];x&&y.add(x);let k=a.has(v),$=s("span",v.isFold?"faint":"",...t.text(w)),E=s("div",v===u?"judgement current":"judgement",$);n.follow(E,v.range);let T=L(
k?"\u2212":"+",()=>g(v),k?"Fold":"Unfold");T.ariaExpanded=String(k),T.style.visibility=v.children.length>0?"":"hidden";let B=k||v.children.length===0,V=s("span","faint name",B&&v.rule),I=s("div","prem\
ises",...k?v.children.map(C):[]);return h?(v.children.length>0&&(k?V:I).append(T),s("div","inferred",I,E,V)):(E.prepend(T),E.append(V),s("div","branch",E,I))};p.replaceChildren(C(o)),d.replaceChildren(
...r.legend(y).map(v=>t.formula(v))),n.light(u?.range),S(p,p.querySelector(".current"))},g=u=>{a.delete(u)||a.add(u),f(u);let y=h?".current ~ .name button, .premises:has(+ .current) > button":".curren\
t > button";p.querySelector(y)?.focus()},b=u=>{a=new Set(m.slice(0,u)),f(m[u-1])};return{element:s("div","derivation",p,d),length:m.length+1,go:b}}function F({sections:o},e,t){let n=s("div","scrolls sections"),r=o.flatMap(({heading:m,blocks:p})=>p.map((d,a)=>{let f=ke(d,e,t),g=a===0&&m&&s("h3","",m);return{show:f,frame:n.appendChild(s("section",
"",g,f.element))}})),[i,l]=o[0]?.blocks??[],c=i?.kind==="table"&&l&&"root"in l?i.rows.length:0,h=m=>{let p=m+c;for(let{show:d,frame:a}of r)a.hidden=p<0,p>=0&&d.go(Math.min(p,d.length-1)),a.classList.toggle(
"past",p>=d.length),p>=0&&p<d.length&&S(n,a.querySelector(".current")??a),p-=d.length};return{element:n,length:r.reduce((m,{show:p})=>m+p.length,0)-c,go:h}}function ke(o,e,t){let n=r=>({element:r,length:1,
go:()=>t.light(null)});switch(o.kind){case"paragraph":return n(s("p","",...e.text(o.text)));case"lines":return n(s("pre","lines",o.text));case"table":return Se(o,e,t);default:return te(o.root,o.kind,e,
t)}}function Se({headings:o,rows:e},t,n){let r=o.some(Boolean)&&s("tr","",...o.map(h=>s("th","",h))),i=s("table","",r),l=e.map(({cells:h,range:m,foldBefore:p})=>{let d=s("td","faint",p);d.colSpan=o.length;
let a=s("tr","",...h.map(f=>s("td","",...t.text(f))));return n.follow(a,m),i.appendChild(s("tbody","",p&&s("tr","",d),a))}),c=h=>{l.forEach((m,p)=>{m.hidden=p>h,m.className=p===h?"current":""}),n.light(
e[h]?.range)};return{element:i,length:Math.max(1,e.length),go:c}}var ne=`
:host { display: block; container-type: inline-size; white-space: normal; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
.frame {
  --paper: light-dark(#fff, #17191e); --ink: light-dark(#1c2027, #e4e7ec);
  --faint: light-dark(#636b78, #9aa3b2); --line: light-dark(#d3d8e0, #3b414d);
  --panel: light-dark(#f6f7f9, #1f2229); --lit: light-dark(#ffe9a3, #5b4a12);
  --accent: light-dark(#1d5fc2, #8ab6ff); --wrong: light-dark(#c22d2d, #ff8f8f);
  --mono: ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace;
  display: flex; flex-direction: column; gap: .6em; max-height: 44em; padding: .8em 1em;
  border: 1px solid var(--line); border-radius: 8px; outline-offset: -2px;
  background: var(--paper); color: var(--ink); font: 14px/1.45 system-ui, sans-serif;
}
.frame:has(.stage) { height: 40em; }
.frame.window, .frame:fullscreen {
  height: 100dvh; max-height: none; border: 0; border-radius: 0; outline: 0;
  font-size: clamp(14px, min(1.45vw, 2.6vh), 30px);
}
header, .player { display: flex; gap: .5em; align-items: center; }
h2 { flex: 1; margin: 0; color: var(--faint); font-size: 1em; font-weight: 500; }
h3 { margin: 0 0 .3em; color: var(--faint); font-size: .8em; font-weight: 600; }
p { margin: .2em 0; }
code, pre { font-family: var(--mono); font-size: 1em; font-variant-ligatures: none; }
code { white-space: pre-wrap; overflow-wrap: anywhere; }
var { font-style: normal; font-weight: bold; }
mark { border-radius: 3px; background: var(--lit); color: inherit; }
button {
  padding: .25em .8em; border: 1px solid var(--line); border-radius: 6px;
  background: var(--panel); color: inherit; font: inherit; white-space: nowrap; cursor: pointer;
}
header button { font-size: .8em; }
button.primary { border-color: var(--accent); background: var(--accent); color: var(--paper); }
button[aria-disabled='true'] { opacity: .4; cursor: default; }
.player input { flex: 1; min-width: 2em; accent-color: var(--accent); }
.status { min-width: 4.5em; color: var(--faint); text-align: right; white-space: nowrap; }
.faint { color: var(--faint); }
.failing { color: var(--wrong); }
mark.failing { outline: 2px solid var(--wrong); background: none; }
.source { flex: none; max-height: 7.5em; margin: 0; overflow: auto; font-size: 1.25em; white-space: pre-wrap; overflow-wrap: anywhere; }
.body, .inference, .panel { display: flex; flex: 1 1 auto; flex-direction: column; min-width: 0; min-height: 0; }
.scrolls { flex: 1 1 auto; min-height: 0; overflow: auto; }

.caption { display: flex; flex: none; align-items: center; min-height: 3.4em; margin: 0 0 .4em; font-size: 1.1em; }
.rule { margin-right: .7em; padding: .1em .55em; border-radius: 1em; background: var(--accent); color: var(--paper); font-size: .85em; }
.result { display: block; }
.stage { display: grid; flex: 1; grid-template: minmax(0, 3fr) minmax(0, 1.5fr) / repeat(2, minmax(0, 1fr)) minmax(0, .9fr) minmax(0, .8fr); gap: .5em; min-height: 0; }
.panel { padding: .5em .7em; border-radius: 8px; background: var(--panel); }
.tree { grid-area: 1 / 1 / 3 / 3; }
.graph { grid-area: 1 / 3 / 2 / 5; }
.treeless .graph { grid-area: 1 / 1 / 3 / 3; }
.treeless .constraints { grid-area: 1 / 3 / 2 / 5; }
.treeless .bound { grid-area: 2 / 3 / 3 / 5; }
.stage.treeless { grid-template-rows: repeat(2, minmax(0, 1fr)); }
.equations, .solution { margin: 0; padding: 0; font-size: .9em; list-style: none; }
li { padding: .05em .3em .05em 1.3em; border-radius: 4px; text-indent: -1em; }
li.current, .cell.current, .phrase.current, section:not(.past) tbody.current, section:not(.past) .judgement.current { background: var(--lit); }

/* A drawing fills its panel, but its letters stay between two sizes. Past the least, it scrolls. */
.canvas { display: flex; flex: 1; min-height: 0; overflow: auto; container-type: size; }
svg {
  flex: none; margin: auto; overflow: visible;
  width: clamp(var(--width) * var(--least, .036em), min(99cqw, 98cqh * var(--width) / var(--height)), var(--width) * .08em);
}
text { fill: var(--ink); font: 15px var(--mono); text-anchor: middle; white-space: pre; }
rect { fill: var(--paper); stroke: var(--faint); }
line, path { fill: none; stroke: var(--faint); stroke-width: 1.3; }
.current > rect { fill: var(--lit); stroke: var(--ink); stroke-width: 1.5; }
.failing > rect { stroke: var(--wrong); stroke-width: 3; }
.unreached { opacity: .4; }
.type { transition: transform .5s, opacity .25s .3s; }
.merged { opacity: 0; }
.absent { display: none; }
.part, .equal { animation: appear .6s; }
.equal { stroke: var(--accent); stroke-width: 2.5; stroke-dasharray: 6 4; }
.equal.failing { stroke: var(--wrong); }
@keyframes appear { 0%, 50% { opacity: 0; } }
@media (prefers-reduced-motion: reduce) { * { transition: none !important; animation: none !important; } }

.stage.machine { grid-template: minmax(0, 1fr) / minmax(0, 5fr) minmax(0, 2fr); }
.stage.storeless { grid-template-columns: minmax(0, 1fr); }
.reduction { display: grid; grid-template-columns: 7.5em minmax(0, 1fr) fit-content(30%); gap: .8em; align-items: baseline; padding: .25em 0; opacity: .6; }
.reduction.now { opacity: 1; font-weight: 600; }
.reduction:not(.now) mark { background: none; text-decoration: underline; }
.cell { display: flex; gap: .7em; margin-bottom: .4em; padding: .3em .6em; border: 1px solid var(--line); border-radius: 6px; background: var(--paper); }

.timeline { display: grid; grid-template-columns: max-content repeat(var(--phrases), minmax(11em, 22em)); row-gap: 1.2em; padding: .5em 0; }
.phrase { margin-right: .8em; padding: .2em .4em; border-radius: 4px; }
.life { display: flex; flex-direction: column; max-width: 12em; margin: -.7em 1.2em 0 0; }
.stretch { position: relative; min-height: 3.4em; padding: .7em .8em 0 0; border-top: 4px solid transparent; }
.stretch[data-state] { border-top: 4px dashed var(--colour); }
.stretch[data-state='partly fixed'] { border-top-style: dotted; }
.stretch[data-state='fixed'] { border-top-style: solid; }
.stretch.event::before { content: ''; position: absolute; top: calc(-.5em - 2px); width: 1em; height: 1em; border-radius: 50%; background: var(--colour); }

.sections > section { margin-bottom: .9em; }
.lines { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; }
table { border-collapse: collapse; }
th { border-bottom: 1px solid var(--line); color: var(--faint); font-weight: normal; text-align: left; }
th, td { padding: .1em 1.2em .1em .3em; vertical-align: baseline; }
.legend { display: flex; flex-wrap: wrap; gap: .1em 2em; margin-top: .6em; }
.derivation button { padding: 0 .4em; font-size: .85em; line-height: 1.3; }
.branch > .judgement { display: flex; gap: .6em; align-items: baseline; padding: .15em .3em; border-radius: 4px; }
.branch > .premises { margin-left: .9em; padding-left: .3em; border-left: 1px solid var(--line); }
.name { font-size: .8em; white-space: nowrap; }
.proof { display: flex; padding: 1em 0; font-size: clamp(.75em, 150cqw / var(--letters), 1.2em); }
.proof > * { margin: auto; }
.proof code { white-space: pre; }
.inferred { display: grid; grid-template-columns: max-content max-content; }
.inferred > .premises { display: flex; grid-area: 1 / 1; gap: 1.2em; align-items: flex-end; justify-content: center; padding-bottom: .15em; }
.inferred > .judgement { grid-area: 2 / 1; padding: .1em .2em; border-top: 1px solid; text-align: center; }
.inferred > .name { grid-area: 2 / 2; margin: -.8em 0 0 .3em; }
.inferred > .name button { margin-left: .3em; }

@container (max-width: 620px) {
  .frame:has(.stage) { height: 52em; max-height: none; }
  .frame.window { height: 100dvh; }
  .canvas { --least: .05em; }
  .stage, .stage.treeless { grid-template: minmax(0, 3fr) minmax(0, 2.4fr) minmax(0, 1.6fr) / repeat(2, minmax(0, 1fr)); }
  .tree { grid-area: 1 / 1 / 2 / 3; }
  .graph { grid-area: 2 / 1 / 3 / 3; }
  .treeless .graph { grid-area: 1 / 1 / 3 / 3; }
  .treeless .constraints, .treeless .bound { grid-area: auto; }
  .stage.machine { grid-template: minmax(0, 3fr) auto / minmax(0, 1fr); }
  .reduction { grid-template-columns: minmax(0, 1fr); gap: 0; }
  .player input, header button + button { display: none; }
  .status { flex: 1; }
}
`;function re({lives:o},e){let t=o.flatMap(h=>h.events),n=[...new Map(t.map(h=>[h.time,h.phrase]))].sort(([h],[m])=>h-m),r=s("div","timeline"),i=s("div","scrolls",r);r.style.setProperty("--phrases",String(
n.length));let l=h=>{let m=n[h]?.[0]??0,p=([d,a])=>s("div",d===m?"phrase current":"phrase",d<=m&&s("code","term",a));r.replaceChildren(s("div",""),...n.map(p));for(let d of o.filter(a=>a.events.some(f=>f.
time<=m))){let a=s("span","faint",`in ${d.holders.join(", ")}`);r.append(s("div","life",s("code","",e.variable(d.name)),a));for(let[f]of n){let g=d.events.findLast(y=>y.time<=f)?.state,b=d.events.filter(
y=>y.time===f&&f<=m),u=s("div","stretch",...b.map(y=>s("p","",...e.text(y.text))));g&&f<=m&&(u.dataset.state=g),u.classList.toggle("event",b.length>0),u.style.setProperty("--colour",e.colour(d.name)),
r.append(u)}}S(i,r.querySelector(".current"))},c=s("p","faint","A dashed line is a type that is still unknown. A dotted one is fixed but for the variables in it, and a solid one for good.");return{element:s(
"div","inference",i,c),length:n.length,go:l}}function ie(o,e="page"){let[t,n]=[new P,new z(o.source)],r=Ee(o,t,n),[i,l]=[s("div","body"),s("div","")],c,h,m=u=>{h=u,i.replaceChildren(u.element),c=new G(u),l.replaceChildren(c.element),p.textContent=
u===r?"In words":"As a picture"},p=L("",()=>m(r&&h!==r?r:F(o,t,n)),"Switch between picture and words"),d=L("Full screen",()=>{document.fullscreenElement?document.exitFullscreen():f.requestFullscreen()}),
a=s("header","",s("h2","",o.title),r&&p,document.fullscreenEnabled&&d),f=s("div",`frame ${e}`,a,n.element,i,l);f.tabIndex=0,f.setAttribute("role","group"),f.setAttribute("aria-label",o.title),(e==="wi\
ndow"?document:f).addEventListener("keydown",u=>{u.altKey||u.ctrlKey||u.metaKey||!c.press(u.key)||(u.preventDefault(),u.stopPropagation())}),m(r??F(o,t,n));let b=s("div","picture");return b.attachShadow(
{mode:"open"}).append(s("style","",ne),f),b}function Ee({picture:o,sections:e},t,n){switch(o?.kind){case"inference":{let r=e.at(-1)?.blocks??[];return Z(o,r.flatMap(i=>i.kind==="paragraph"?[i.text]:[]),
t,n)}case"evaluation":return U(o,t);case"timeline":return re(o,t);default:return}}var Te=JSON.parse(document.getElementById("view")?.textContent??"");document.body.append(ie(Te,"window"));})();
