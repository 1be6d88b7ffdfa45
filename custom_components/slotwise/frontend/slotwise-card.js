// Built from card/src. Includes Lit (BSD-3), d3 (ISC) and MDI (Apache-2.0).
var I5=Object.defineProperty;var M4=Object.getOwnPropertyDescriptor;var x=(C,H,V)=>()=>{if(V)throw V[0];try{return C&&(H=C(C=0)),H}catch(L){throw V=[L],L}};var r4=(C,H)=>{for(var V in H)I5(C,V,{get:H[V],enumerable:!0})};var A1=(C,H,V,L)=>{for(var M=L>1?void 0:L?M4(H,V):H,r=C.length-1,e;r>=0;r--)(e=C[r])&&(M=(L?e(H,V,M):e(M))||M);return L&&M&&I5(H,V,M),M};var J1,C2,I2,U5,y1,G5,k1,Q5,U2,G2=x(()=>{J1=globalThis,C2=J1.ShadowRoot&&(J1.ShadyCSS===void 0||J1.ShadyCSS.nativeShadow)&&"adoptedStyleSheets"in Document.prototype&&"replace"in CSSStyleSheet.prototype,I2=Symbol(),U5=new WeakMap,y1=class{constructor(H,V,L){if(this._$cssResult$=!0,L!==I2)throw Error("CSSResult is not constructable. Use `unsafeCSS` or `css` instead.");this.cssText=H,this.t=V}get styleSheet(){let H=this.o,V=this.t;if(C2&&H===void 0){let L=V!==void 0&&V.length===1;L&&(H=U5.get(V)),H===void 0&&((this.o=H=new CSSStyleSheet).replaceSync(this.cssText),L&&U5.set(V,H))}return H}toString(){return this.cssText}},G5=C=>new y1(typeof C=="string"?C:C+"",void 0,I2),k1=(C,...H)=>{let V=C.length===1?C[0]:H.reduce((L,M,r)=>L+(e=>{if(e._$cssResult$===!0)return e.cssText;if(typeof e=="number")return e;throw Error("Value passed to 'css' function must be a 'css' function result: "+e+". Use 'unsafeCSS' to pass non-literal values, but take care to ensure page security.")})(M)+C[r+1],C[0]);return new y1(V,C,I2)},Q5=(C,H)=>{if(C2)C.adoptedStyleSheets=H.map(V=>V instanceof CSSStyleSheet?V:V.styleSheet);else for(let V of H){let L=document.createElement("style"),M=J1.litNonce;M!==void 0&&L.setAttribute("nonce",M),L.textContent=V.cssText,C.appendChild(L)}},U2=C2?C=>C:C=>C instanceof CSSStyleSheet?(H=>{let V="";for(let L of H.cssRules)V+=L.cssText;return G5(V)})(C):C});var e4,t4,i4,o4,a4,A4,H2,z5,n4,d4,w1,b1,V2,q5,D,B1=x(()=>{G2();G2();({is:e4,defineProperty:t4,getOwnPropertyDescriptor:i4,getOwnPropertyNames:o4,getOwnPropertySymbols:a4,getPrototypeOf:A4}=Object),H2=globalThis,z5=H2.trustedTypes,n4=z5?z5.emptyScript:"",d4=H2.reactiveElementPolyfillSupport,w1=(C,H)=>C,b1={toAttribute(C,H){switch(H){case Boolean:C=C?n4:null;break;case Object:case Array:C=C==null?C:JSON.stringify(C)}return C},fromAttribute(C,H){let V=C;switch(H){case Boolean:V=C!==null;break;case Number:V=C===null?null:Number(C);break;case Object:case Array:try{V=JSON.parse(C)}catch{V=null}}return V}},V2=(C,H)=>!e4(C,H),q5={attribute:!0,type:String,converter:b1,reflect:!1,useDefault:!1,hasChanged:V2};Symbol.metadata??=Symbol("metadata"),H2.litPropertyMetadata??=new WeakMap;D=class extends HTMLElement{static addInitializer(H){this._$Ei(),(this.l??=[]).push(H)}static get observedAttributes(){return this.finalize(),this._$Eh&&[...this._$Eh.keys()]}static createProperty(H,V=q5){if(V.state&&(V.attribute=!1),this._$Ei(),this.prototype.hasOwnProperty(H)&&((V=Object.create(V)).wrapped=!0),this.elementProperties.set(H,V),!V.noAccessor){let L=Symbol(),M=this.getPropertyDescriptor(H,L,V);M!==void 0&&t4(this.prototype,H,M)}}static getPropertyDescriptor(H,V,L){let{get:M,set:r}=i4(this.prototype,H)??{get(){return this[V]},set(e){this[V]=e}};return{get:M,set(e){let t=M?.call(this);r?.call(this,e),this.requestUpdate(H,t,L)},configurable:!0,enumerable:!0}}static getPropertyOptions(H){return this.elementProperties.get(H)??q5}static _$Ei(){if(this.hasOwnProperty(w1("elementProperties")))return;let H=A4(this);H.finalize(),H.l!==void 0&&(this.l=[...H.l]),this.elementProperties=new Map(H.elementProperties)}static finalize(){if(this.hasOwnProperty(w1("finalized")))return;if(this.finalized=!0,this._$Ei(),this.hasOwnProperty(w1("properties"))){let V=this.properties,L=[...o4(V),...a4(V)];for(let M of L)this.createProperty(M,V[M])}let H=this[Symbol.metadata];if(H!==null){let V=litPropertyMetadata.get(H);if(V!==void 0)for(let[L,M]of V)this.elementProperties.set(L,M)}this._$Eh=new Map;for(let[V,L]of this.elementProperties){let M=this._$Eu(V,L);M!==void 0&&this._$Eh.set(M,V)}this.elementStyles=this.finalizeStyles(this.styles)}static finalizeStyles(H){let V=[];if(Array.isArray(H)){let L=new Set(H.flat(1/0).reverse());for(let M of L)V.unshift(U2(M))}else H!==void 0&&V.push(U2(H));return V}static _$Eu(H,V){let L=V.attribute;return L===!1?void 0:typeof L=="string"?L:typeof H=="string"?H.toLowerCase():void 0}constructor(){super(),this._$Ep=void 0,this.isUpdatePending=!1,this.hasUpdated=!1,this._$Em=null,this._$Ev()}_$Ev(){this._$ES=new Promise(H=>this.enableUpdating=H),this._$AL=new Map,this._$E_(),this.requestUpdate(),this.constructor.l?.forEach(H=>H(this))}addController(H){(this._$EO??=new Set).add(H),this.renderRoot!==void 0&&this.isConnected&&H.hostConnected?.()}removeController(H){this._$EO?.delete(H)}_$E_(){let H=new Map,V=this.constructor.elementProperties;for(let L of V.keys())this.hasOwnProperty(L)&&(H.set(L,this[L]),delete this[L]);H.size>0&&(this._$Ep=H)}createRenderRoot(){let H=this.shadowRoot??this.attachShadow(this.constructor.shadowRootOptions);return Q5(H,this.constructor.elementStyles),H}connectedCallback(){this.renderRoot??=this.createRenderRoot(),this.enableUpdating(!0),this._$EO?.forEach(H=>H.hostConnected?.())}enableUpdating(H){}disconnectedCallback(){this._$EO?.forEach(H=>H.hostDisconnected?.())}attributeChangedCallback(H,V,L){this._$AK(H,L)}_$ET(H,V){let L=this.constructor.elementProperties.get(H),M=this.constructor._$Eu(H,L);if(M!==void 0&&L.reflect===!0){let r=(L.converter?.toAttribute!==void 0?L.converter:b1).toAttribute(V,L.type);this._$Em=H,r==null?this.removeAttribute(M):this.setAttribute(M,r),this._$Em=null}}_$AK(H,V){let L=this.constructor,M=L._$Eh.get(H);if(M!==void 0&&this._$Em!==M){let r=L.getPropertyOptions(M),e=typeof r.converter=="function"?{fromAttribute:r.converter}:r.converter?.fromAttribute!==void 0?r.converter:b1;this._$Em=M;let t=e.fromAttribute(V,r.type);this[M]=t??this._$Ej?.get(M)??t,this._$Em=null}}requestUpdate(H,V,L,M=!1,r){if(H!==void 0){let e=this.constructor;if(M===!1&&(r=this[H]),L??=e.getPropertyOptions(H),!((L.hasChanged??V2)(r,V)||L.useDefault&&L.reflect&&r===this._$Ej?.get(H)&&!this.hasAttribute(e._$Eu(H,L))))return;this.C(H,V,L)}this.isUpdatePending===!1&&(this._$ES=this._$EP())}C(H,V,{useDefault:L,reflect:M,wrapped:r},e){L&&!(this._$Ej??=new Map).has(H)&&(this._$Ej.set(H,e??V??this[H]),r!==!0||e!==void 0)||(this._$AL.has(H)||(this.hasUpdated||L||(V=void 0),this._$AL.set(H,V)),M===!0&&this._$Em!==H&&(this._$Eq??=new Set).add(H))}async _$EP(){this.isUpdatePending=!0;try{await this._$ES}catch(V){Promise.reject(V)}let H=this.scheduleUpdate();return H!=null&&await H,!this.isUpdatePending}scheduleUpdate(){return this.performUpdate()}performUpdate(){if(!this.isUpdatePending)return;if(!this.hasUpdated){if(this.renderRoot??=this.createRenderRoot(),this._$Ep){for(let[M,r]of this._$Ep)this[M]=r;this._$Ep=void 0}let L=this.constructor.elementProperties;if(L.size>0)for(let[M,r]of L){let{wrapped:e}=r,t=this[M];e!==!0||this._$AL.has(M)||t===void 0||this.C(M,void 0,r,t)}}let H=!1,V=this._$AL;try{H=this.shouldUpdate(V),H?(this.willUpdate(V),this._$EO?.forEach(L=>L.hostUpdate?.()),this.update(V)):this._$EM()}catch(L){throw H=!1,this._$EM(),L}H&&this._$AE(V)}willUpdate(H){}_$AE(H){this._$EO?.forEach(V=>V.hostUpdated?.()),this.hasUpdated||(this.hasUpdated=!0,this.firstUpdated(H)),this.updated(H)}_$EM(){this._$AL=new Map,this.isUpdatePending=!1}get updateComplete(){return this.getUpdateComplete()}getUpdateComplete(){return this._$ES}shouldUpdate(H){return!0}update(H){this._$Eq&&=this._$Eq.forEach(V=>this._$ET(V,this[V])),this._$EM()}updated(H){}firstUpdated(H){}};D.elementStyles=[],D.shadowRootOptions={mode:"open"},D[w1("elementProperties")]=new Map,D[w1("finalized")]=new Map,d4?.({ReactiveElement:D}),(H2.reactiveElementVersions??=[]).push("2.1.2")});function M3(C,H){if(!j2(C)||!C.hasOwnProperty("raw"))throw Error("invalid template strings array");return j5!==void 0?j5.createHTML(H):H}function C1(C,H,V=C,L){if(H===b)return H;let M=L!==void 0?V._$Co?.[L]:V._$Cl,r=_1(H)?void 0:H._$litDirective$;return M?.constructor!==r&&(M?._$AO?.(!1),r===void 0?M=void 0:(M=new r(C),M._$AT(C,V,L)),L!==void 0?(V._$Co??=[])[L]=M:V._$Cl=M),M!==void 0&&(H=C1(C,M._$AS(C,H.values),M,L)),H}var z2,K5,L2,j5,q2,$,K2,p4,J,T1,_1,j2,V3,Q2,P1,X5,Y5,X,J5,C3,L3,X2,u,k,x6,b,m,H3,Y,r3,R1,M2,n1,H1,r2,e2,t2,i2,e3,m4,t3,N=x(()=>{z2=globalThis,K5=C=>C,L2=z2.trustedTypes,j5=L2?L2.createPolicy("lit-html",{createHTML:C=>C}):void 0,q2="$lit$",$=`lit$${Math.random().toFixed(9).slice(2)}$`,K2="?"+$,p4=`<${K2}>`,J=document,T1=()=>J.createComment(""),_1=C=>C===null||typeof C!="object"&&typeof C!="function",j2=Array.isArray,V3=C=>j2(C)||typeof C?.[Symbol.iterator]=="function",Q2=`[ 	
\f\r]`,P1=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,X5=/-->/g,Y5=/>/g,X=RegExp(`>|${Q2}(?:([^\\s"'>=/]+)(${Q2}*=${Q2}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),J5=/'/g,C3=/"/g,L3=/^(?:script|style|textarea|title)$/i,X2=C=>(H,...V)=>({_$litType$:C,strings:H,values:V}),u=X2(1),k=X2(2),x6=X2(3),b=Symbol.for("lit-noChange"),m=Symbol.for("lit-nothing"),H3=new WeakMap,Y=J.createTreeWalker(J,129);r3=(C,H)=>{let V=C.length-1,L=[],M,r=H===2?"<svg>":H===3?"<math>":"",e=P1;for(let t=0;t<V;t++){let o=C[t],i,A,a=-1,n=0;for(;n<o.length&&(e.lastIndex=n,A=e.exec(o),A!==null);)n=e.lastIndex,e===P1?A[1]==="!--"?e=X5:A[1]!==void 0?e=Y5:A[2]!==void 0?(L3.test(A[2])&&(M=RegExp("</"+A[2],"g")),e=X):A[3]!==void 0&&(e=X):e===X?A[0]===">"?(e=M??P1,a=-1):A[1]===void 0?a=-2:(a=e.lastIndex-A[2].length,i=A[1],e=A[3]===void 0?X:A[3]==='"'?C3:J5):e===C3||e===J5?e=X:e===X5||e===Y5?e=P1:(e=X,M=void 0);let d=e===X&&C[t+1].startsWith("/>")?" ":"";r+=e===P1?o+p4:a>=0?(L.push(i),o.slice(0,a)+q2+o.slice(a)+$+d):o+$+(a===-2?t:d)}return[M3(C,r+(C[V]||"<?>")+(H===2?"</svg>":H===3?"</math>":"")),L]},R1=class C{constructor({strings:H,_$litType$:V},L){let M;this.parts=[];let r=0,e=0,t=H.length-1,o=this.parts,[i,A]=r3(H,V);if(this.el=C.createElement(i,L),Y.currentNode=this.el.content,V===2||V===3){let a=this.el.content.firstChild;a.replaceWith(...a.childNodes)}for(;(M=Y.nextNode())!==null&&o.length<t;){if(M.nodeType===1){if(M.hasAttributes())for(let a of M.getAttributeNames())if(a.endsWith(q2)){let n=A[e++],d=M.getAttribute(a).split($),p=/([.?@])?(.*)/.exec(n);o.push({type:1,index:r,name:p[2],strings:d,ctor:p[1]==="."?r2:p[1]==="?"?e2:p[1]==="@"?t2:H1}),M.removeAttribute(a)}else a.startsWith($)&&(o.push({type:6,index:r}),M.removeAttribute(a));if(L3.test(M.tagName)){let a=M.textContent.split($),n=a.length-1;if(n>0){M.textContent=L2?L2.emptyScript:"";for(let d=0;d<n;d++)M.append(a[d],T1()),Y.nextNode(),o.push({type:2,index:++r});M.append(a[n],T1())}}}else if(M.nodeType===8)if(M.data===K2)o.push({type:2,index:r});else{let a=-1;for(;(a=M.data.indexOf($,a+1))!==-1;)o.push({type:7,index:r}),a+=$.length-1}r++}}static createElement(H,V){let L=J.createElement("template");return L.innerHTML=H,L}};M2=class{constructor(H,V){this._$AV=[],this._$AN=void 0,this._$AD=H,this._$AM=V}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(H){let{el:{content:V},parts:L}=this._$AD,M=(H?.creationScope??J).importNode(V,!0);Y.currentNode=M;let r=Y.nextNode(),e=0,t=0,o=L[0];for(;o!==void 0;){if(e===o.index){let i;o.type===2?i=new n1(r,r.nextSibling,this,H):o.type===1?i=new o.ctor(r,o.name,o.strings,this,H):o.type===6&&(i=new i2(r,this,H)),this._$AV.push(i),o=L[++t]}e!==o?.index&&(r=Y.nextNode(),e++)}return Y.currentNode=J,M}p(H){let V=0;for(let L of this._$AV)L!==void 0&&(L.strings!==void 0?(L._$AI(H,L,V),V+=L.strings.length-2):L._$AI(H[V])),V++}},n1=class C{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(H,V,L,M){this.type=2,this._$AH=m,this._$AN=void 0,this._$AA=H,this._$AB=V,this._$AM=L,this.options=M,this._$Cv=M?.isConnected??!0}get parentNode(){let H=this._$AA.parentNode,V=this._$AM;return V!==void 0&&H?.nodeType===11&&(H=V.parentNode),H}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(H,V=this){H=C1(this,H,V),_1(H)?H===m||H==null||H===""?(this._$AH!==m&&this._$AR(),this._$AH=m):H!==this._$AH&&H!==b&&this._(H):H._$litType$!==void 0?this.$(H):H.nodeType!==void 0?this.T(H):V3(H)?this.k(H):this._(H)}O(H){return this._$AA.parentNode.insertBefore(H,this._$AB)}T(H){this._$AH!==H&&(this._$AR(),this._$AH=this.O(H))}_(H){this._$AH!==m&&_1(this._$AH)?this._$AA.nextSibling.data=H:this.T(J.createTextNode(H)),this._$AH=H}$(H){let{values:V,_$litType$:L}=H,M=typeof L=="number"?this._$AC(H):(L.el===void 0&&(L.el=R1.createElement(M3(L.h,L.h[0]),this.options)),L);if(this._$AH?._$AD===M)this._$AH.p(V);else{let r=new M2(M,this),e=r.u(this.options);r.p(V),this.T(e),this._$AH=r}}_$AC(H){let V=H3.get(H.strings);return V===void 0&&H3.set(H.strings,V=new R1(H)),V}k(H){j2(this._$AH)||(this._$AH=[],this._$AR());let V=this._$AH,L,M=0;for(let r of H)M===V.length?V.push(L=new C(this.O(T1()),this.O(T1()),this,this.options)):L=V[M],L._$AI(r),M++;M<V.length&&(this._$AR(L&&L._$AB.nextSibling,M),V.length=M)}_$AR(H=this._$AA.nextSibling,V){for(this._$AP?.(!1,!0,V);H!==this._$AB;){let L=K5(H).nextSibling;K5(H).remove(),H=L}}setConnected(H){this._$AM===void 0&&(this._$Cv=H,this._$AP?.(H))}},H1=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(H,V,L,M,r){this.type=1,this._$AH=m,this._$AN=void 0,this.element=H,this.name=V,this._$AM=M,this.options=r,L.length>2||L[0]!==""||L[1]!==""?(this._$AH=Array(L.length-1).fill(new String),this.strings=L):this._$AH=m}_$AI(H,V=this,L,M){let r=this.strings,e=!1;if(r===void 0)H=C1(this,H,V,0),e=!_1(H)||H!==this._$AH&&H!==b,e&&(this._$AH=H);else{let t=H,o,i;for(H=r[0],o=0;o<r.length-1;o++)i=C1(this,t[L+o],V,o),i===b&&(i=this._$AH[o]),e||=!_1(i)||i!==this._$AH[o],i===m?H=m:H!==m&&(H+=(i??"")+r[o+1]),this._$AH[o]=i}e&&!M&&this.j(H)}j(H){H===m?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,H??"")}},r2=class extends H1{constructor(){super(...arguments),this.type=3}j(H){this.element[this.name]=H===m?void 0:H}},e2=class extends H1{constructor(){super(...arguments),this.type=4}j(H){this.element.toggleAttribute(this.name,!!H&&H!==m)}},t2=class extends H1{constructor(H,V,L,M,r){super(H,V,L,M,r),this.type=5}_$AI(H,V=this){if((H=C1(this,H,V,0)??m)===b)return;let L=this._$AH,M=H===m&&L!==m||H.capture!==L.capture||H.once!==L.once||H.passive!==L.passive,r=H!==m&&(L===m||M);M&&this.element.removeEventListener(this.name,this,L),r&&this.element.addEventListener(this.name,this,H),this._$AH=H}handleEvent(H){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,H):this._$AH.handleEvent(H)}},i2=class{constructor(H,V,L){this.element=H,this.type=6,this._$AN=void 0,this._$AM=V,this.options=L}get _$AU(){return this._$AM._$AU}_$AI(H){C1(this,H)}},e3={M:q2,P:$,A:K2,C:1,L:r3,R:M2,D:V3,V:C1,I:n1,H:H1,N:e2,U:t2,B:r2,F:i2},m4=z2.litHtmlPolyfillSupport;m4?.(R1,n1),(z2.litHtmlVersions??=[]).push("3.3.3");t3=(C,H,V)=>{let L=V?.renderBefore??H,M=L._$litPart$;if(M===void 0){let r=V?.renderBefore??null;L._$litPart$=M=new n1(H.insertBefore(T1(),r),r,void 0,V??{})}return M._$AI(C),M}});var Y2,U,l4,i3=x(()=>{B1();B1();N();N();Y2=globalThis,U=class extends D{constructor(){super(...arguments),this.renderOptions={host:this},this._$Do=void 0}createRenderRoot(){let H=super.createRenderRoot();return this.renderOptions.renderBefore??=H.firstChild,H}update(H){let V=this.render();this.hasUpdated||(this.renderOptions.isConnected=this.isConnected),super.update(H),this._$Do=t3(V,this.renderRoot,this.renderOptions)}connectedCallback(){super.connectedCallback(),this._$Do?.setConnected(!0)}disconnectedCallback(){super.disconnectedCallback(),this._$Do?.setConnected(!1)}render(){return b}};U._$litElement$=!0,U.finalized=!0,Y2.litElementHydrateSupport?.({LitElement:U});l4=Y2.litElementPolyfillSupport;l4?.({LitElement:U});(Y2.litElementVersions??=[]).push("4.2.2")});var o3=x(()=>{});var V1=x(()=>{B1();N();i3();o3()});var a3=x(()=>{});function o2(C){return(H,V)=>typeof V=="object"?v4(C,H,V):((L,M,r)=>{let e=M.hasOwnProperty(r);return M.constructor.createProperty(r,L),e?Object.getOwnPropertyDescriptor(M,r):void 0})(C,H,V)}var x4,v4,J2=x(()=>{B1();x4={attribute:!0,type:String,converter:b1,reflect:!1,hasChanged:V2},v4=(C=x4,H,V)=>{let{kind:L,metadata:M}=V,r=globalThis.litPropertyMetadata.get(M);if(r===void 0&&globalThis.litPropertyMetadata.set(M,r=new Map),L==="setter"&&((C=Object.create(C)).wrapped=!0),r.set(V.name,C),L==="accessor"){let{name:e}=V;return{set(t){let o=H.get.call(this);H.set.call(this,t),this.requestUpdate(e,o,C,!0,t)},init(t){return t!==void 0&&this.C(e,void 0,C,t),t}}}if(L==="setter"){let{name:e}=V;return function(t){let o=this[e];H.call(this,t),this.requestUpdate(e,o,C,!0,t)}}throw Error("Unsupported decorator location: "+L)}});function F1(C){return o2({...C,state:!0,attribute:!1})}var A3=x(()=>{J2();});var n3=x(()=>{});var d1=x(()=>{});var d3=x(()=>{d1();});var p3=x(()=>{d1();});var m3=x(()=>{d1();});var l3=x(()=>{d1();});var x3=x(()=>{d1();});var v3=x(()=>{a3();J2();A3();n3();d3();p3();m3();l3();x3()});var A2,W,_,L1=x(()=>{A2={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},W=C=>(...H)=>({_$litDirective$:C,values:H}),_=class{constructor(H){}get _$AU(){return this._$AM._$AU}_$AT(H,V,L){this._$Ct=H,this._$AM=V,this._$Ci=L}_$AS(H,V){return this.update(H,V)}update(H,V){return this.render(...V)}}});var u4,C5,u3=x(()=>{N();L1();u4={},C5=W(class extends _{constructor(){super(...arguments),this.ot=u4}render(C,H){return H()}update(C,[H,V]){if(Array.isArray(H)){if(Array.isArray(this.ot)&&this.ot.length===H.length&&H.every((L,M)=>L===this.ot[M]))return b}else if(this.ot===H)return b;return this.ot=Array.isArray(H)?Array.from(H):H,this.render(H,V)}})});var s3=x(()=>{u3()});var s4,Z3,S3,c3,p1,G,Z4,n2,h3,d2,p2=x(()=>{N();({I:s4}=e3),Z3=C=>C,S3=C=>C.strings===void 0,c3=()=>document.createComment(""),p1=(C,H,V)=>{let L=C._$AA.parentNode,M=H===void 0?C._$AB:H._$AA;if(V===void 0){let r=L.insertBefore(c3(),M),e=L.insertBefore(c3(),M);V=new s4(r,e,C,C.options)}else{let r=V._$AB.nextSibling,e=V._$AM,t=e!==C;if(t){let o;V._$AQ?.(C),V._$AM=C,V._$AP!==void 0&&(o=C._$AU)!==e._$AU&&V._$AP(o)}if(r!==M||t){let o=V._$AA;for(;o!==r;){let i=Z3(o).nextSibling;Z3(L).insertBefore(o,M),o=i}}}return V},G=(C,H,V=C)=>(C._$AI(H,V),C),Z4={},n2=(C,H=Z4)=>C._$AH=H,h3=C=>C._$AH,d2=C=>{C._$AR(),C._$AA.remove()}});function c4(C){this._$AN!==void 0?(m2(this),this._$AM=C,f3(this)):this._$AM=C}function S4(C,H=!1,V=0){let L=this._$AH,M=this._$AN;if(M!==void 0&&M.size!==0)if(H)if(Array.isArray(L))for(let r=V;r<L.length;r++)E1(L[r],!1),m2(L[r]);else L!=null&&(E1(L,!1),m2(L));else E1(this,C)}var E1,m2,f3,h4,l2,g3=x(()=>{p2();L1();L1();E1=(C,H)=>{let V=C._$AN;if(V===void 0)return!1;for(let L of V)L._$AO?.(H,!1),E1(L,H);return!0},m2=C=>{let H,V;do{if((H=C._$AM)===void 0)break;V=H._$AN,V.delete(C),C=H}while(V?.size===0)},f3=C=>{for(let H;H=C._$AM;C=H){let V=H._$AN;if(V===void 0)H._$AN=V=new Set;else if(V.has(C))break;V.add(C),h4(H)}};h4=C=>{C.type==A2.CHILD&&(C._$AP??=S4,C._$AQ??=c4)},l2=class extends _{constructor(){super(...arguments),this._$AN=void 0}_$AT(H,V,L){super._$AT(H,V,L),f3(this),this.isConnected=H._$AU}_$AO(H,V=!0){H!==this.isConnected&&(this.isConnected=H,H?this.reconnected?.():this.disconnected?.()),V&&(E1(this,H),m2(this))}setValue(H){if(S3(this._$Ct))this._$Ct._$AI(H,this);else{let V=[...this._$Ct._$AH];V[this._$Ci]=H,this._$Ct._$AI(V,this,0)}}disconnected(){}reconnected(){}}});var H5,O3,y3=x(()=>{N();g3();L1();H5=new WeakMap,O3=W(class extends l2{render(C){return m}update(C,[H]){let V=H!==this.G;return V&&this.rt(void 0),(V||this.lt!==this.ct)&&(this.G=H,this.ht=C.options?.host,this.rt(this.ct=C.element)),m}rt(C){if(this.G!==void 0)if(this.isConnected||(C=void 0),typeof this.G=="function"){let H=this.ht??globalThis,V=H5.get(H);V===void 0&&(V=new WeakMap,H5.set(H,V)),V.get(this.G)!==void 0&&this.G.call(this.ht,void 0),V.set(this.G,C),C!==void 0&&this.G.call(this.ht,C)}else this.G.value=C}get lt(){return typeof this.G=="function"?H5.get(this.ht??globalThis)?.get(this.G):this.G?.value}disconnected(){this.lt===this.ct&&this.rt(void 0)}reconnected(){this.rt(this.ct)}})});var k3=x(()=>{y3()});var w3,b3,B3=x(()=>{N();L1();p2();w3=(C,H,V)=>{let L=new Map;for(let M=H;M<=V;M++)L.set(C[M],M);return L},b3=W(class extends _{constructor(C){if(super(C),C.type!==A2.CHILD)throw Error("repeat() can only be used in text expressions")}dt(C,H,V){let L;V===void 0?V=H:H!==void 0&&(L=H);let M=[],r=[],e=0;for(let t of C)M[e]=L?L(t,e):e,r[e]=V(t,e),e++;return{values:r,keys:M}}render(C,H,V){return this.dt(C,H,V).values}update(C,[H,V,L]){let M=h3(C),{values:r,keys:e}=this.dt(H,V,L);if(!Array.isArray(M))return this.ut=e,r;let t=this.ut??=[],o=[],i,A,a=0,n=M.length-1,d=0,p=r.length-1;for(;a<=n&&d<=p;)if(M[a]===null)a++;else if(M[n]===null)n--;else if(t[a]===e[d])o[d]=G(M[a],r[d]),a++,d++;else if(t[n]===e[p])o[p]=G(M[n],r[p]),n--,p--;else if(t[a]===e[p])o[p]=G(M[a],r[p]),p1(C,o[p+1],M[a]),a++,p--;else if(t[n]===e[d])o[d]=G(M[n],r[d]),p1(C,M[a],M[n]),n--,d++;else if(i===void 0&&(i=w3(e,d,p),A=w3(t,a,n)),i.has(t[a]))if(i.has(t[n])){let l=A.get(e[d]),Z=l!==void 0?M[l]:null;if(Z===null){let v=p1(C,M[a]);G(v,r[d]),o[d]=v}else o[d]=G(Z,r[d]),p1(C,M[a],Z),M[l]=null;d++}else d2(M[n]),n--;else d2(M[a]),a++;for(;d<=p;){let l=p1(C,o[p+1]);G(l,r[d]),o[d++]=l}for(;a<=n;){let l=M[a++];l!==null&&d2(l)}return this.ut=e,n2(C,o),b}})});var P3=x(()=>{B3()});function D1(C,H){return C==null||H==null?NaN:C<H?-1:C>H?1:C>=H?0:NaN}function f4(C,H){return C==null||H==null?NaN:H<C?-1:H>C?1:H>=C?0:NaN}function T3(C){let H,V,L;C.length!==2?(H=D1,V=(t,o)=>D1(C(t),o),L=(t,o)=>C(t)-o):(H=C===D1||C===f4?C:g4,V=C,L=C);function M(t,o,i=0,A=t.length){if(i<A){if(H(o,o)!==0)return A;do{let a=i+A>>>1;V(t[a],o)<0?i=a+1:A=a}while(i<A)}return i}function r(t,o,i=0,A=t.length){if(i<A){if(H(o,o)!==0)return A;do{let a=i+A>>>1;V(t[a],o)<=0?i=a+1:A=a}while(i<A)}return i}function e(t,o,i=0,A=t.length){let a=M(t,o,i,A-1);return a>i&&L(t[a-1],o)>-L(t[a],o)?a-1:a}return{left:M,center:e,right:r}}function g4(){return 0}function O4(C){return C===null?NaN:+C}function F3(C){return function(H,V,L=V){if(!((V=+V)>=0))throw new RangeError("invalid rx");if(!((L=+L)>=0))throw new RangeError("invalid ry");let{data:M,width:r,height:e}=H;if(!((r=Math.floor(r))>=0))throw new RangeError("invalid width");if(!((e=Math.floor(e!==void 0?e:M.length/r))>=0))throw new RangeError("invalid height");if(!r||!e||!V&&!L)return H;let t=V&&C(V),o=L&&C(L),i=M.slice();return t&&o?(m1(t,i,M,r,e),m1(t,M,i,r,e),m1(t,i,M,r,e),l1(o,M,i,r,e),l1(o,i,M,r,e),l1(o,M,i,r,e)):t?(m1(t,M,i,r,e),m1(t,i,M,r,e),m1(t,M,i,r,e)):o&&(l1(o,M,i,r,e),l1(o,i,M,r,e),l1(o,M,i,r,e)),H}}function m1(C,H,V,L,M){for(let r=0,e=L*M;r<e;)C(H,V,r,r+=L,1)}function l1(C,H,V,L,M){for(let r=0,e=L*M;r<L;++r)C(H,V,r,r+e,L)}function y4(C){let H=E3(C);return(V,L,M,r,e)=>{M<<=2,r<<=2,e<<=2,H(V,L,M+0,r+0,e),H(V,L,M+1,r+1,e),H(V,L,M+2,r+2,e),H(V,L,M+3,r+3,e)}}function E3(C){let H=Math.floor(C);if(H===C)return k4(C);let V=C-H,L=2*C+1;return(M,r,e,t,o)=>{if(!((t-=o)>=e))return;let i=H*r[e],A=o*H,a=A+o;for(let n=e,d=e+A;n<d;n+=o)i+=r[Math.min(t,n)];for(let n=e,d=t;n<=d;n+=o)i+=r[Math.min(t,n+A)],M[n]=(i+V*(r[Math.max(e,n-a)]+r[Math.min(t,n+a)]))/L,i-=r[Math.max(e,n-A)]}}function k4(C){let H=2*C+1;return(V,L,M,r,e)=>{if(!((r-=e)>=M))return;let t=C*L[M],o=e*C;for(let i=M,A=M+o;i<A;i+=e)t+=L[Math.min(r,i)];for(let i=M,A=r;i<=A;i+=e)t+=L[Math.min(r,i+o)],V[i]=t/H,t-=L[Math.max(M,i-o)]}}function x2(C,H,V){let L=(H-C)/Math.max(0,V),M=Math.floor(Math.log10(L)),r=L/Math.pow(10,M),e=r>=b4?10:r>=B4?5:r>=P4?2:1,t,o,i;return M<0?(i=Math.pow(10,-M)/e,t=Math.round(C*i),o=Math.round(H*i),t/i<C&&++t,o/i>H&&--o,i=-i):(i=Math.pow(10,M)*e,t=Math.round(C/i),o=Math.round(H/i),t*i<C&&++t,o*i>H&&--o),o<t&&.5<=V&&V<2?x2(C,H,V*2):[t,o,i]}function D3(C,H,V){if(H=+H,C=+C,V=+V,!(V>0))return[];if(C===H)return[C];let L=H<C,[M,r,e]=L?x2(H,C,V):x2(C,H,V);if(!(r>=M))return[];let t=r-M+1,o=new Array(t);if(L)if(e<0)for(let i=0;i<t;++i)o[i]=(r-i)/-e;else for(let i=0;i<t;++i)o[i]=(r-i)*e;else if(e<0)for(let i=0;i<t;++i)o[i]=(M+i)/-e;else for(let i=0;i<t;++i)o[i]=(M+i)*e;return o}function v2(C,H,V){return H=+H,C=+C,V=+V,x2(C,H,V)[2]}function $3(C,H,V){H=+H,C=+C,V=+V;let L=H<C,M=L?v2(H,C,V):v2(C,H,V);return(L?-1:1)*(M<0?1/-M:M)}function T4(C){return function(V,L=0,M=V.length){let r=M-(L=+L);for(;r;){let e=C()*r--|0,t=V[r+L];V[r+L]=V[e+L],V[e+L]=t}return V}}var _3,R3,w8,b8,B8,P8,w4,T8,b4,B4,P4,_8,N3=x(()=>{_3=T3(D1),R3=_3.right,w8=_3.left,b8=T3(O4).center,B8=F3(E3),P8=F3(y4);w4=Array.prototype,T8=w4.slice,b4=Math.sqrt(50),B4=Math.sqrt(10),P4=Math.sqrt(2);_8=T4(Math.random)});function s1(C,H,V){C.prototype=H.prototype=V,V.constructor=C}function W1(C,H){var V=Object.create(C.prototype);for(var L in H)V[L]=H[L];return V}function Q(){}function I3(){return this.rgb().formatHex()}function W4(){return this.rgb().formatHex8()}function I4(){return J3(this).formatHsl()}function U3(){return this.rgb().formatRgb()}function Z1(C){var H,V;return C=(C+"").trim().toLowerCase(),(H=_4.exec(C))?(V=H[1].length,H=parseInt(H[1],16),V===6?G3(H):V===3?new h(H>>8&15|H>>4&240,H>>4&15|H&240,(H&15)<<4|H&15,1):V===8?u2(H>>24&255,H>>16&255,H>>8&255,(H&255)/255):V===4?u2(H>>12&15|H>>8&240,H>>8&15|H>>4&240,H>>4&15|H&240,((H&15)<<4|H&15)/255):null):(H=R4.exec(C))?new h(H[1],H[2],H[3],1):(H=F4.exec(C))?new h(H[1]*255/100,H[2]*255/100,H[3]*255/100,1):(H=E4.exec(C))?u2(H[1],H[2],H[3],H[4]):(H=D4.exec(C))?u2(H[1]*255/100,H[2]*255/100,H[3]*255/100,H[4]):(H=$4.exec(C))?q3(H[1],H[2]/100,H[3]/100,1):(H=N4.exec(C))?q3(H[1],H[2]/100,H[3]/100,H[4]):W3.hasOwnProperty(C)?G3(W3[C]):C==="transparent"?new h(NaN,NaN,NaN,0):null}function G3(C){return new h(C>>16&255,C>>8&255,C&255,1)}function u2(C,H,V,L){return L<=0&&(C=H=V=NaN),new h(C,H,V,L)}function t5(C){return C instanceof Q||(C=Z1(C)),C?(C=C.rgb(),new h(C.r,C.g,C.b,C.opacity)):new h}function I1(C,H,V,L){return arguments.length===1?t5(C):new h(C,H,V,L??1)}function h(C,H,V,L){this.r=+C,this.g=+H,this.b=+V,this.opacity=+L}function Q3(){return`#${M1(this.r)}${M1(this.g)}${M1(this.b)}`}function U4(){return`#${M1(this.r)}${M1(this.g)}${M1(this.b)}${M1((isNaN(this.opacity)?1:this.opacity)*255)}`}function z3(){let C=Z2(this.opacity);return`${C===1?"rgb(":"rgba("}${r1(this.r)}, ${r1(this.g)}, ${r1(this.b)}${C===1?")":`, ${C})`}`}function Z2(C){return isNaN(C)?1:Math.max(0,Math.min(1,C))}function r1(C){return Math.max(0,Math.min(255,Math.round(C)||0))}function M1(C){return C=r1(C),(C<16?"0":"")+C.toString(16)}function q3(C,H,V,L){return L<=0?C=H=V=NaN:V<=0||V>=1?C=H=NaN:H<=0&&(C=NaN),new P(C,H,V,L)}function J3(C){if(C instanceof P)return new P(C.h,C.s,C.l,C.opacity);if(C instanceof Q||(C=Z1(C)),!C)return new P;if(C instanceof P)return C;C=C.rgb();var H=C.r/255,V=C.g/255,L=C.b/255,M=Math.min(H,V,L),r=Math.max(H,V,L),e=NaN,t=r-M,o=(r+M)/2;return t?(H===r?e=(V-L)/t+(V<L)*6:V===r?e=(L-H)/t+2:e=(H-V)/t+4,t/=o<.5?r+M:2-r-M,e*=60):t=o>0&&o<1?0:e,new P(e,t,o,C.opacity)}function S2(C,H,V,L){return arguments.length===1?J3(C):new P(C,H,V,L??1)}function P(C,H,V,L){this.h=+C,this.s=+H,this.l=+V,this.opacity=+L}function K3(C){return C=(C||0)%360,C<0?C+360:C}function s2(C){return Math.max(0,Math.min(1,C||0))}function V5(C,H,V){return(C<60?H+(V-H)*C/60:C<180?V:C<240?H+(V-H)*(240-C)/60:H)*255}function t0(C){if(C instanceof F)return new F(C.l,C.a,C.b,C.opacity);if(C instanceof I)return o0(C);C instanceof h||(C=t5(C));var H=e5(C.r),V=e5(C.g),L=e5(C.b),M=L5((.2225045*H+.7168786*V+.0606169*L)/L0),r,e;return H===V&&V===L?r=e=M:(r=L5((.4360747*H+.3850649*V+.1430804*L)/V0),e=L5((.0139322*H+.0971045*V+.7141733*L)/M0)),new F(116*M-16,500*(r-M),200*(M-e),C.opacity)}function i0(C,H,V,L){return arguments.length===1?t0(C):new F(C,H,V,L??1)}function F(C,H,V,L){this.l=+C,this.a=+H,this.b=+V,this.opacity=+L}function L5(C){return C>G4?Math.pow(C,1/3):C/e0+r0}function M5(C){return C>v1?C*C*C:e0*(C-r0)}function r5(C){return 255*(C<=.0031308?12.92*C:1.055*Math.pow(C,1/2.4)-.055)}function e5(C){return(C/=255)<=.04045?C/12.92:Math.pow((C+.055)/1.055,2.4)}function Q4(C){if(C instanceof I)return new I(C.h,C.c,C.l,C.opacity);if(C instanceof F||(C=t0(C)),C.a===0&&C.b===0)return new I(NaN,0<C.l&&C.l<100?0:NaN,C.l,C.opacity);var H=Math.atan2(C.b,C.a)*H0;return new I(H<0?H+360:H,Math.sqrt(C.a*C.a+C.b*C.b),C.l,C.opacity)}function h2(C,H,V,L){return arguments.length===1?Q4(C):new I(C,H,V,L??1)}function I(C,H,V,L){this.h=+C,this.c=+H,this.l=+V,this.opacity=+L}function o0(C){if(isNaN(C.h))return new F(C.l,0,0,C.opacity);var H=C.h*C0;return new F(C.l,Math.cos(H)*C.c,Math.sin(H)*C.c,C.opacity)}function z4(C){if(C instanceof e1)return new e1(C.h,C.s,C.l,C.opacity);C instanceof h||(C=t5(C));var H=C.r/255,V=C.g/255,L=C.b/255,M=(Y3*L+j3*H-X3*V)/(Y3+j3-X3),r=L-M,e=(N1*(V-M)-o5*r)/f2,t=Math.sqrt(e*e+r*r)/(N1*M*(1-M)),o=t?Math.atan2(e,r)*H0-120:NaN;return new e1(o<0?o+360:o,t,M,C.opacity)}function g2(C,H,V,L){return arguments.length===1?z4(C):new e1(C,H,V,L??1)}function e1(C,H,V,L){this.h=+C,this.s=+H,this.l=+V,this.opacity=+L}var t1,u1,x1,$1,R,_4,R4,F4,E4,D4,$4,N4,W3,C0,H0,c2,V0,L0,M0,r0,v1,e0,G4,a0,i5,o5,f2,N1,j3,X3,Y3,A0=x(()=>{t1=.7,u1=1/t1,x1="\\s*([+-]?\\d+)\\s*",$1="\\s*([+-]?(?:\\d*\\.)?\\d+(?:[eE][+-]?\\d+)?)\\s*",R="\\s*([+-]?(?:\\d*\\.)?\\d+(?:[eE][+-]?\\d+)?)%\\s*",_4=/^#([0-9a-f]{3,8})$/,R4=new RegExp(`^rgb\\(${x1},${x1},${x1}\\)$`),F4=new RegExp(`^rgb\\(${R},${R},${R}\\)$`),E4=new RegExp(`^rgba\\(${x1},${x1},${x1},${$1}\\)$`),D4=new RegExp(`^rgba\\(${R},${R},${R},${$1}\\)$`),$4=new RegExp(`^hsl\\(${$1},${R},${R}\\)$`),N4=new RegExp(`^hsla\\(${$1},${R},${R},${$1}\\)$`),W3={aliceblue:15792383,antiquewhite:16444375,aqua:65535,aquamarine:8388564,azure:15794175,beige:16119260,bisque:16770244,black:0,blanchedalmond:16772045,blue:255,blueviolet:9055202,brown:10824234,burlywood:14596231,cadetblue:6266528,chartreuse:8388352,chocolate:13789470,coral:16744272,cornflowerblue:6591981,cornsilk:16775388,crimson:14423100,cyan:65535,darkblue:139,darkcyan:35723,darkgoldenrod:12092939,darkgray:11119017,darkgreen:25600,darkgrey:11119017,darkkhaki:12433259,darkmagenta:9109643,darkolivegreen:5597999,darkorange:16747520,darkorchid:10040012,darkred:9109504,darksalmon:15308410,darkseagreen:9419919,darkslateblue:4734347,darkslategray:3100495,darkslategrey:3100495,darkturquoise:52945,darkviolet:9699539,deeppink:16716947,deepskyblue:49151,dimgray:6908265,dimgrey:6908265,dodgerblue:2003199,firebrick:11674146,floralwhite:16775920,forestgreen:2263842,fuchsia:16711935,gainsboro:14474460,ghostwhite:16316671,gold:16766720,goldenrod:14329120,gray:8421504,green:32768,greenyellow:11403055,grey:8421504,honeydew:15794160,hotpink:16738740,indianred:13458524,indigo:4915330,ivory:16777200,khaki:15787660,lavender:15132410,lavenderblush:16773365,lawngreen:8190976,lemonchiffon:16775885,lightblue:11393254,lightcoral:15761536,lightcyan:14745599,lightgoldenrodyellow:16448210,lightgray:13882323,lightgreen:9498256,lightgrey:13882323,lightpink:16758465,lightsalmon:16752762,lightseagreen:2142890,lightskyblue:8900346,lightslategray:7833753,lightslategrey:7833753,lightsteelblue:11584734,lightyellow:16777184,lime:65280,limegreen:3329330,linen:16445670,magenta:16711935,maroon:8388608,mediumaquamarine:6737322,mediumblue:205,mediumorchid:12211667,mediumpurple:9662683,mediumseagreen:3978097,mediumslateblue:8087790,mediumspringgreen:64154,mediumturquoise:4772300,mediumvioletred:13047173,midnightblue:1644912,mintcream:16121850,mistyrose:16770273,moccasin:16770229,navajowhite:16768685,navy:128,oldlace:16643558,olive:8421376,olivedrab:7048739,orange:16753920,orangered:16729344,orchid:14315734,palegoldenrod:15657130,palegreen:10025880,paleturquoise:11529966,palevioletred:14381203,papayawhip:16773077,peachpuff:16767673,peru:13468991,pink:16761035,plum:14524637,powderblue:11591910,purple:8388736,rebeccapurple:6697881,red:16711680,rosybrown:12357519,royalblue:4286945,saddlebrown:9127187,salmon:16416882,sandybrown:16032864,seagreen:3050327,seashell:16774638,sienna:10506797,silver:12632256,skyblue:8900331,slateblue:6970061,slategray:7372944,slategrey:7372944,snow:16775930,springgreen:65407,steelblue:4620980,tan:13808780,teal:32896,thistle:14204888,tomato:16737095,turquoise:4251856,violet:15631086,wheat:16113331,white:16777215,whitesmoke:16119285,yellow:16776960,yellowgreen:10145074};s1(Q,Z1,{copy(C){return Object.assign(new this.constructor,this,C)},displayable(){return this.rgb().displayable()},hex:I3,formatHex:I3,formatHex8:W4,formatHsl:I4,formatRgb:U3,toString:U3});s1(h,I1,W1(Q,{brighter(C){return C=C==null?u1:Math.pow(u1,C),new h(this.r*C,this.g*C,this.b*C,this.opacity)},darker(C){return C=C==null?t1:Math.pow(t1,C),new h(this.r*C,this.g*C,this.b*C,this.opacity)},rgb(){return this},clamp(){return new h(r1(this.r),r1(this.g),r1(this.b),Z2(this.opacity))},displayable(){return-.5<=this.r&&this.r<255.5&&-.5<=this.g&&this.g<255.5&&-.5<=this.b&&this.b<255.5&&0<=this.opacity&&this.opacity<=1},hex:Q3,formatHex:Q3,formatHex8:U4,formatRgb:z3,toString:z3}));s1(P,S2,W1(Q,{brighter(C){return C=C==null?u1:Math.pow(u1,C),new P(this.h,this.s,this.l*C,this.opacity)},darker(C){return C=C==null?t1:Math.pow(t1,C),new P(this.h,this.s,this.l*C,this.opacity)},rgb(){var C=this.h%360+(this.h<0)*360,H=isNaN(C)||isNaN(this.s)?0:this.s,V=this.l,L=V+(V<.5?V:1-V)*H,M=2*V-L;return new h(V5(C>=240?C-240:C+120,M,L),V5(C,M,L),V5(C<120?C+240:C-120,M,L),this.opacity)},clamp(){return new P(K3(this.h),s2(this.s),s2(this.l),Z2(this.opacity))},displayable(){return(0<=this.s&&this.s<=1||isNaN(this.s))&&0<=this.l&&this.l<=1&&0<=this.opacity&&this.opacity<=1},formatHsl(){let C=Z2(this.opacity);return`${C===1?"hsl(":"hsla("}${K3(this.h)}, ${s2(this.s)*100}%, ${s2(this.l)*100}%${C===1?")":`, ${C})`}`}}));C0=Math.PI/180,H0=180/Math.PI,c2=18,V0=.96422,L0=1,M0=.82521,r0=4/29,v1=6/29,e0=3*v1*v1,G4=v1*v1*v1;s1(F,i0,W1(Q,{brighter(C){return new F(this.l+c2*(C??1),this.a,this.b,this.opacity)},darker(C){return new F(this.l-c2*(C??1),this.a,this.b,this.opacity)},rgb(){var C=(this.l+16)/116,H=isNaN(this.a)?C:C+this.a/500,V=isNaN(this.b)?C:C-this.b/200;return H=V0*M5(H),C=L0*M5(C),V=M0*M5(V),new h(r5(3.1338561*H-1.6168667*C-.4906146*V),r5(-.9787684*H+1.9161415*C+.033454*V),r5(.0719453*H-.2289914*C+1.4052427*V),this.opacity)}}));s1(I,h2,W1(Q,{brighter(C){return new I(this.h,this.c,this.l+c2*(C??1),this.opacity)},darker(C){return new I(this.h,this.c,this.l-c2*(C??1),this.opacity)},rgb(){return o0(this).rgb()}}));a0=-.14861,i5=1.78277,o5=-.29227,f2=-.90649,N1=1.97294,j3=N1*f2,X3=N1*i5,Y3=i5*o5-f2*a0;s1(e1,g2,W1(Q,{brighter(C){return C=C==null?u1:Math.pow(u1,C),new e1(this.h,this.s,this.l*C,this.opacity)},darker(C){return C=C==null?t1:Math.pow(t1,C),new e1(this.h,this.s,this.l*C,this.opacity)},rgb(){var C=isNaN(this.h)?0:(this.h+120)*C0,H=+this.l,V=isNaN(this.s)?0:this.s*H*(1-H),L=Math.cos(C),M=Math.sin(C);return new h(255*(H+V*(a0*L+i5*M)),255*(H+V*(o5*L+f2*M)),255*(H+V*(N1*L)),this.opacity)}}))});function m0(C,H,V,L,M){var r=C*C,e=r*C;return((1-3*C+3*r-e)*H+(4-6*r+3*e)*V+(1+3*C+3*r-3*e)*L+e*M)/6}function q4(C){var H=C.length-1;return function(V){var L=V<=0?V=0:V>=1?(V=1,H-1):Math.floor(V*H),M=C[L],r=C[L+1],e=L>0?C[L-1]:2*M-r,t=L<H-1?C[L+2]:2*r-M;return m0((V-L/H)*H,e,M,r,t)}}function K4(C){var H=C.length;return function(V){var L=Math.floor(((V%=1)<0?++V:V)*H),M=C[(L+H-1)%H],r=C[L%H],e=C[(L+1)%H],t=C[(L+2)%H];return m0((V-L/H)*H,M,r,e,t)}}function l0(C,H){return function(V){return C+V*H}}function j4(C,H,V){return C=Math.pow(C,V),H=Math.pow(H,V)-C,V=1/V,function(L){return Math.pow(C+L*H,V)}}function d5(C,H){var V=H-C;return V?l0(C,V>180||V<-180?V-360*Math.round(V/360):V):y2(isNaN(C)?H:C)}function X4(C){return(C=+C)==1?y:function(H,V){return V-H?j4(H,V,C):y2(isNaN(H)?V:H)}}function y(C,H){var V=H-C;return V?l0(C,V):y2(isNaN(C)?H:C)}function x0(C){return function(H){var V=H.length,L=new Array(V),M=new Array(V),r=new Array(V),e,t;for(e=0;e<V;++e)t=I1(H[e]),L[e]=t.r||0,M[e]=t.g||0,r[e]=t.b||0;return L=C(L),M=C(M),r=C(r),t.opacity=1,function(o){return t.r=L(o),t.g=M(o),t.b=r(o),t+""}}}function Y4(C,H){H||(H=[]);var V=C?Math.min(H.length,C.length):0,L=H.slice(),M;return function(r){for(M=0;M<V;++M)L[M]=C[M]*(1-r)+H[M]*r;return L}}function J4(C){return ArrayBuffer.isView(C)&&!(C instanceof DataView)}function C9(C,H){var V=H?H.length:0,L=C?Math.min(V,C.length):0,M=new Array(L),r=new Array(V),e;for(e=0;e<L;++e)M[e]=k2(C[e],H[e]);for(;e<V;++e)r[e]=H[e];return function(t){for(e=0;e<L;++e)r[e]=M[e](t);return r}}function H9(C,H){var V=new Date;return C=+C,H=+H,function(L){return V.setTime(C*(1-L)+H*L),V}}function T(C,H){return C=+C,H=+H,function(V){return C*(1-V)+H*V}}function V9(C,H){var V={},L={},M;(C===null||typeof C!="object")&&(C={}),(H===null||typeof H!="object")&&(H={});for(M in H)M in C?V[M]=k2(C[M],H[M]):L[M]=H[M];return function(r){for(M in V)L[M]=V[M](r);return L}}function L9(C){return function(){return C}}function M9(C){return function(H){return C(H)+""}}function r9(C,H){var V=A5.lastIndex=a5.lastIndex=0,L,M,r,e=-1,t=[],o=[];for(C=C+"",H=H+"";(L=A5.exec(C))&&(M=a5.exec(H));)(r=M.index)>V&&(r=H.slice(V,r),t[e]?t[e]+=r:t[++e]=r),(L=L[0])===(M=M[0])?t[e]?t[e]+=M:t[++e]=M:(t[++e]=null,o.push({i:e,x:T(L,M)})),V=a5.lastIndex;return V<H.length&&(r=H.slice(V),t[e]?t[e]+=r:t[++e]=r),t.length<2?o[0]?M9(o[0].x):L9(H):(H=o.length,function(i){for(var A=0,a;A<H;++A)t[(a=o[A]).i]=a.x(i);return t.join("")})}function k2(C,H){var V=typeof H,L;return H==null||V==="boolean"?y2(H):(V==="number"?T:V==="string"?(L=Z1(H))?(H=L,n0):r9:H instanceof Z1?n0:H instanceof Date?H9:J4(H)?Y4:Array.isArray(H)?C9:typeof H.valueOf!="function"&&typeof H.toString!="function"||isNaN(H)?V9:T)(C,H)}function v0(C,H){return C=+C,H=+H,function(V){return Math.round(C*(1-V)+H*V)}}function u0(C,H,V,L,M,r){var e,t,o;return(e=Math.sqrt(C*C+H*H))&&(C/=e,H/=e),(o=C*V+H*L)&&(V-=C*o,L-=H*o),(t=Math.sqrt(V*V+L*L))&&(V/=t,L/=t,o/=t),C*L<H*V&&(C=-C,H=-H,o=-o,e=-e),{translateX:M,translateY:r,rotate:Math.atan2(H,C)*d0,skewX:Math.atan(o)*d0,scaleX:e,scaleY:t}}function e9(C){let H=new(typeof DOMMatrix=="function"?DOMMatrix:WebKitCSSMatrix)(C+"");return H.isIdentity?n5:u0(H.a,H.b,H.c,H.d,H.e,H.f)}function t9(C){return C==null||(O2||(O2=document.createElementNS("http://www.w3.org/2000/svg","g")),O2.setAttribute("transform",C),!(C=O2.transform.baseVal.consolidate()))?n5:(C=C.matrix,u0(C.a,C.b,C.c,C.d,C.e,C.f))}function s0(C,H,V,L){function M(i){return i.length?i.pop()+" ":""}function r(i,A,a,n,d,p){if(i!==a||A!==n){var l=d.push("translate(",null,H,null,V);p.push({i:l-4,x:T(i,a)},{i:l-2,x:T(A,n)})}else(a||n)&&d.push("translate("+a+H+n+V)}function e(i,A,a,n){i!==A?(i-A>180?A+=360:A-i>180&&(i+=360),n.push({i:a.push(M(a)+"rotate(",null,L)-2,x:T(i,A)})):A&&a.push(M(a)+"rotate("+A+L)}function t(i,A,a,n){i!==A?n.push({i:a.push(M(a)+"skewX(",null,L)-2,x:T(i,A)}):A&&a.push(M(a)+"skewX("+A+L)}function o(i,A,a,n,d,p){if(i!==a||A!==n){var l=d.push(M(d)+"scale(",null,",",null,")");p.push({i:l-4,x:T(i,a)},{i:l-2,x:T(A,n)})}else(a!==1||n!==1)&&d.push(M(d)+"scale("+a+","+n+")")}return function(i,A){var a=[],n=[];return i=C(i),A=C(A),r(i.translateX,i.translateY,A.translateX,A.translateY,a,n),e(i.rotate,A.rotate,a,n),t(i.skewX,A.skewX,a,n),o(i.scaleX,i.scaleY,A.scaleX,A.scaleY,a,n),i=A=null,function(d){for(var p=-1,l=n.length,Z;++p<l;)a[(Z=n[p]).i]=Z.x(d);return a.join("")}}}function p0(C){return((C=Math.exp(C))+1/C)/2}function o9(C){return((C=Math.exp(C))-1/C)/2}function a9(C){return((C=Math.exp(2*C))-1)/(C+1)}function Z0(C){return function(H,V){var L=C((H=S2(H)).h,(V=S2(V)).h),M=y(H.s,V.s),r=y(H.l,V.l),e=y(H.opacity,V.opacity);return function(t){return H.h=L(t),H.s=M(t),H.l=r(t),H.opacity=e(t),H+""}}}function c0(C){return function(H,V){var L=C((H=h2(H)).h,(V=h2(V)).h),M=y(H.c,V.c),r=y(H.l,V.l),e=y(H.opacity,V.opacity);return function(t){return H.h=L(t),H.c=M(t),H.l=r(t),H.opacity=e(t),H+""}}}function S0(C){return(function H(V){V=+V;function L(M,r){var e=C((M=g2(M)).h,(r=g2(r)).h),t=y(M.s,r.s),o=y(M.l,r.l),i=y(M.opacity,r.opacity);return function(A){return M.h=e(A),M.s=t(A),M.l=o(Math.pow(A,V)),M.opacity=i(A),M+""}}return L.gamma=H,L})(1)}var y2,n0,D8,$8,A5,a5,d0,n5,O2,N8,W8,i9,I8,U8,G8,Q8,z8,q8,K8,h0=x(()=>{A0();y2=C=>()=>C;n0=(function C(H){var V=X4(H);function L(M,r){var e=V((M=I1(M)).r,(r=I1(r)).r),t=V(M.g,r.g),o=V(M.b,r.b),i=y(M.opacity,r.opacity);return function(A){return M.r=e(A),M.g=t(A),M.b=o(A),M.opacity=i(A),M+""}}return L.gamma=C,L})(1);D8=x0(q4),$8=x0(K4);A5=/[-+]?(?:\d+\.?\d*|\.?\d+)(?:[eE][-+]?\d+)?/g,a5=new RegExp(A5.source,"g");d0=180/Math.PI,n5={translateX:0,translateY:0,rotate:0,skewX:0,scaleX:1,scaleY:1};N8=s0(e9,"px, ","px)","deg)"),W8=s0(t9,", ",")",")"),i9=1e-12;I8=(function C(H,V,L){function M(r,e){var t=r[0],o=r[1],i=r[2],A=e[0],a=e[1],n=e[2],d=A-t,p=a-o,l=d*d+p*p,Z,v;if(l<i9)v=Math.log(n/i)/H,Z=function(K){return[t+K*d,o+K*p,i*Math.exp(H*K*v)]};else{var c=Math.sqrt(l),g=(n*n-i*i+L*l)/(2*i*V*c),S=(n*n-i*i-L*l)/(2*n*V*c),B=Math.log(Math.sqrt(g*g+1)-g),O=Math.log(Math.sqrt(S*S+1)-S);v=(O-B)/H,Z=function(K){var q1=K*v,O1=p0(B),K1=i/(V*c)*(O1*a9(H*q1+B)-o9(B));return[t+K1*d,o+K1*p,i*O1/p0(H*q1+B)]}}return Z.duration=Math.abs(v)*1e3*H/Math.SQRT2,Z}return M.rho=function(r){var e=Math.max(.001,+r),t=e*e,o=t*t;return C(e,t,o)},M})(Math.SQRT2,2,4);U8=Z0(d5),G8=Z0(y);Q8=c0(d5),z8=c0(y);q8=S0(d5),K8=S0(y)});function A9(C){return Math.abs(C=Math.round(C))>=1e21?C.toLocaleString("en").replace(/,/g,""):C.toString(10)}function b2(C,H){if(!isFinite(C)||C===0)return null;var V=(C=H?C.toExponential(H-1):C.toExponential()).indexOf("e"),L=C.slice(0,V);return[L.length>1?L[0]+L.slice(2):L,+C.slice(V+1)]}function c1(C){return C=b2(Math.abs(C)),C?C[1]:NaN}function n9(C,H){return function(V,L){for(var M=V.length,r=[],e=0,t=C[0],o=0;M>0&&t>0&&(o+t+1>L&&(t=Math.max(1,L-o)),r.push(V.substring(M-=t,M+t)),!((o+=t+1)>L));)t=C[e=(e+1)%C.length];return r.reverse().join(H)}}function d9(C){return function(H){return H.replace(/[0-9]/g,function(V){return C[+V]})}}function U1(C){if(!(H=p9.exec(C)))throw new Error("invalid format: "+C);var H;return new p5({fill:H[1],align:H[2],sign:H[3],symbol:H[4],zero:H[5],width:H[6],comma:H[7],precision:H[8]&&H[8].slice(1),trim:H[9],type:H[10]})}function p5(C){this.fill=C.fill===void 0?" ":C.fill+"",this.align=C.align===void 0?">":C.align+"",this.sign=C.sign===void 0?"-":C.sign+"",this.symbol=C.symbol===void 0?"":C.symbol+"",this.zero=!!C.zero,this.width=C.width===void 0?void 0:+C.width,this.comma=!!C.comma,this.precision=C.precision===void 0?void 0:+C.precision,this.trim=!!C.trim,this.type=C.type===void 0?"":C.type+""}function m9(C){C:for(var H=C.length,V=1,L=-1,M;V<H;++V)switch(C[V]){case".":L=M=V;break;case"0":L===0&&(L=V),M=V;break;default:if(!+C[V])break C;L>0&&(L=0);break}return L>0?C.slice(0,L)+C.slice(M+1):C}function l9(C,H){var V=b2(C,H);if(!V)return B2=void 0,C.toPrecision(H);var L=V[0],M=V[1],r=M-(B2=Math.max(-8,Math.min(8,Math.floor(M/3)))*3)+1,e=L.length;return r===e?L:r>e?L+new Array(r-e+1).join("0"):r>0?L.slice(0,r)+"."+L.slice(r):"0."+new Array(1-r).join("0")+b2(C,Math.max(0,H+r-1))[0]}function f0(C,H){var V=b2(C,H);if(!V)return C+"";var L=V[0],M=V[1];return M<0?"0."+new Array(-M).join("0")+L:L.length>M+1?L.slice(0,M+1)+"."+L.slice(M+1):L+new Array(M-L.length+2).join("0")}function O0(C){return C}function x9(C){var H=C.grouping===void 0||C.thousands===void 0?O0:n9(y0.call(C.grouping,Number),C.thousands+""),V=C.currency===void 0?"":C.currency[0]+"",L=C.currency===void 0?"":C.currency[1]+"",M=C.decimal===void 0?".":C.decimal+"",r=C.numerals===void 0?O0:d9(y0.call(C.numerals,String)),e=C.percent===void 0?"%":C.percent+"",t=C.minus===void 0?"\u2212":C.minus+"",o=C.nan===void 0?"NaN":C.nan+"";function i(a,n){a=U1(a);var d=a.fill,p=a.align,l=a.sign,Z=a.symbol,v=a.zero,c=a.width,g=a.comma,S=a.precision,B=a.trim,O=a.type;O==="n"?(g=!0,O="g"):g0[O]||(S===void 0&&(S=12),B=!0,O="g"),(v||d==="0"&&p==="=")&&(v=!0,d="0",p="=");var K=(n&&n.prefix!==void 0?n.prefix:"")+(Z==="$"?V:Z==="#"&&/[boxX]/.test(O)?"0"+O.toLowerCase():""),q1=(Z==="$"?L:/[%p]/.test(O)?e:"")+(n&&n.suffix!==void 0?n.suffix:""),O1=g0[O],K1=/[defgprs%]/.test(O);S=S===void 0?6:/[gprs]/.test(O)?Math.max(1,Math.min(21,S)):Math.max(0,Math.min(20,S));function N5(s){var j=K,w=q1,a1,W5,j1;if(O==="c")w=O1(s)+w,s="";else{s=+s;var X1=s<0||1/s<0;if(s=isNaN(s)?o:O1(Math.abs(s),S),B&&(s=m9(s)),X1&&+s==0&&l!=="+"&&(X1=!1),j=(X1?l==="("?l:t:l==="-"||l==="("?"":l)+j,w=(O==="s"&&!isNaN(s)&&B2!==void 0?k0[8+B2/3]:"")+w+(X1&&l==="("?")":""),K1){for(a1=-1,W5=s.length;++a1<W5;)if(j1=s.charCodeAt(a1),48>j1||j1>57){w=(j1===46?M+s.slice(a1+1):s.slice(a1))+w,s=s.slice(0,a1);break}}}g&&!v&&(s=H(s,1/0));var Y1=j.length+s.length+w.length,E=Y1<c?new Array(c-Y1+1).join(d):"";switch(g&&v&&(s=H(E+s,E.length?c-w.length:1/0),E=""),p){case"<":s=j+s+w+E;break;case"=":s=j+E+s+w;break;case"^":s=E.slice(0,Y1=E.length>>1)+j+s+w+E.slice(Y1);break;default:s=E+j+s+w;break}return r(s)}return N5.toString=function(){return a+""},N5}function A(a,n){var d=Math.max(-8,Math.min(8,Math.floor(c1(n)/3)))*3,p=Math.pow(10,-d),l=i((a=U1(a),a.type="f",a),{suffix:k0[8+d/3]});return function(Z){return l(p*Z)}}return{format:i,formatPrefix:A}}function v9(C){return w2=x9(C),m5=w2.format,l5=w2.formatPrefix,w2}function w0(C){return Math.max(0,-c1(Math.abs(C)))}function b0(C,H){return Math.max(0,Math.max(-8,Math.min(8,Math.floor(c1(H)/3)))*3-c1(Math.abs(C)))}function B0(C,H){return C=Math.abs(C),H=Math.abs(H)-C,Math.max(0,c1(H)-c1(C))+1}var p9,B2,g0,y0,k0,w2,m5,l5,P0=x(()=>{p9=/^(?:(.)?([<>=^]))?([+\-( ])?([$#])?(0)?(\d+)?(,)?(\.\d+)?(~)?([a-z%])?$/i;U1.prototype=p5.prototype;p5.prototype.toString=function(){return this.fill+this.align+this.sign+this.symbol+(this.zero?"0":"")+(this.width===void 0?"":Math.max(1,this.width|0))+(this.comma?",":"")+(this.precision===void 0?"":"."+Math.max(0,this.precision|0))+(this.trim?"~":"")+this.type};g0={"%":(C,H)=>(C*100).toFixed(H),b:C=>Math.round(C).toString(2),c:C=>C+"",d:A9,e:(C,H)=>C.toExponential(H),f:(C,H)=>C.toFixed(H),g:(C,H)=>C.toPrecision(H),o:C=>Math.round(C).toString(8),p:(C,H)=>f0(C*100,H),r:f0,s:l9,X:C=>Math.round(C).toString(16).toUpperCase(),x:C=>Math.round(C).toString(16)};y0=Array.prototype.map,k0=["y","z","a","f","p","n","\xB5","m","","k","M","G","T","P","E","Z","Y"];v9({thousands:",",grouping:[3],currency:["$",""]})});function u9(C,H){switch(arguments.length){case 0:break;case 1:this.range(C);break;default:this.range(H).domain(C);break}return this}function s9(C){return function(){return C}}function Z9(C){return+C}function S1(C){return C}function x5(C,H){return(H-=C=+C)?function(V){return(V-C)/H}:s9(isNaN(H)?NaN:.5)}function c9(C,H){var V;return C>H&&(V=C,C=H,H=V),function(L){return Math.max(C,Math.min(H,L))}}function S9(C,H,V){var L=C[0],M=C[1],r=H[0],e=H[1];return M<L?(L=x5(M,L),r=V(e,r)):(L=x5(L,M),r=V(r,e)),function(t){return r(L(t))}}function h9(C,H,V){var L=Math.min(C.length,H.length)-1,M=new Array(L),r=new Array(L),e=-1;for(C[L]<C[0]&&(C=C.slice().reverse(),H=H.slice().reverse());++e<L;)M[e]=x5(C[e],C[e+1]),r[e]=V(H[e],H[e+1]);return function(t){var o=R3(C,t,1,L)-1;return r[o](M[o](t))}}function f9(C,H){return H.domain(C.domain()).range(C.range()).interpolate(C.interpolate()).clamp(C.clamp()).unknown(C.unknown())}function g9(){var C=T0,H=T0,V=k2,L,M,r,e=S1,t,o,i;function A(){var n=Math.min(C.length,H.length);return e!==S1&&(e=c9(C[0],C[n-1])),t=n>2?h9:S9,o=i=null,a}function a(n){return n==null||isNaN(n=+n)?r:(o||(o=t(C.map(L),H,V)))(L(e(n)))}return a.invert=function(n){return e(M((i||(i=t(H,C.map(L),T)))(n)))},a.domain=function(n){return arguments.length?(C=Array.from(n,Z9),A()):C.slice()},a.range=function(n){return arguments.length?(H=Array.from(n),A()):H.slice()},a.rangeRound=function(n){return H=Array.from(n),V=v0,A()},a.clamp=function(n){return arguments.length?(e=n?!0:S1,A()):e!==S1},a.interpolate=function(n){return arguments.length?(V=n,A()):V},a.unknown=function(n){return arguments.length?(r=n,a):r},function(n,d){return L=n,M=d,A()}}function O9(){return g9()(S1,S1)}function y9(C,H,V,L){var M=$3(C,H,V),r;switch(L=U1(L??",f"),L.type){case"s":{var e=Math.max(Math.abs(C),Math.abs(H));return L.precision==null&&!isNaN(r=b0(M,e))&&(L.precision=r),l5(L,e)}case"":case"e":case"g":case"p":case"r":{L.precision==null&&!isNaN(r=B0(M,Math.max(Math.abs(C),Math.abs(H))))&&(L.precision=r-(L.type==="e"));break}case"f":case"%":{L.precision==null&&!isNaN(r=w0(M))&&(L.precision=r-(L.type==="%")*2);break}}return m5(L)}function k9(C){var H=C.domain;return C.ticks=function(V){var L=H();return D3(L[0],L[L.length-1],V??10)},C.tickFormat=function(V,L){var M=H();return y9(M[0],M[M.length-1],V??10,L)},C.nice=function(V){V==null&&(V=10);var L=H(),M=0,r=L.length-1,e=L[M],t=L[r],o,i,A=10;for(t<e&&(i=e,e=t,t=i,i=M,M=r,r=i);A-- >0;){if(i=v2(e,t,V),i===o)return L[M]=e,L[r]=t,H(L);if(i>0)e=Math.floor(e/i)*i,t=Math.ceil(t/i)*i;else if(i<0)e=Math.ceil(e*i)/i,t=Math.floor(t*i)/i;else break;o=i}return C},C}function h1(){var C=O9();return C.copy=function(){return f9(C,h1())},u9.apply(C,arguments),k9(C)}var T0,v5=x(()=>{N3();h0();P0();T0=[0,1]});var u5,w9,b9,P2,_0=x(()=>{"use strict";v5();u5=900,w9=52,b9=[1,2,3,4,6,12,24],P2=class{constructor(H,V,L,M,r){this.now=V;this.width=M;this.ticks=[];this.start=Math.max(V-L.back*3600,Math.min(H[0]?.start??V,V)),this.end=Math.max(Math.min(V+L.ahead*3600,H.at(-1)?.end??V),V+3600),this.x=h1([this.start,this.end],[0,M]).clamp(!0),this.cells=H.map((o,i)=>({...o,index:i})).filter(o=>o.end>this.start&&o.start<this.end);let e=(this.end-this.start)/3600*w9/M,t=60*(b9.find(o=>o>=e)??24);for(let o=Math.ceil(this.start/u5)*u5;o<this.end;o+=u5)r.minuteOfDay(o)%t===0&&this.ticks.push(o)}cellAt(H){return this.cells.find(V=>V.end>H)??this.cells.at(-1)}stretches(H){let V=[];for(let L of this.cells.filter(H)){let M=V.at(-1);M?.at(-1)?.end===L.start?M.push(L):V.push([L])}return V}}});var R0,F0,E0,s5,D0,$0,N0,W0,I0,U0,G0,Q0,z0,q0,K0,j0,X0,Y0,Z5=x(()=>{R0="M12,2L1,21H23M12,6L19.53,19H4.47M11,10V14H13V10M11,16V18H13V16",F0="M3,2H6V5H3V2M6,7H9V10H6V7M8,2H11V5H8V2M17,11L12,6H15V2H19V6H22L17,11M7.5,22C6.72,22 6.04,21.55 5.71,20.9V20.9L3.1,13.44L3,13A1,1 0 0,1 4,12H20A1,1 0 0,1 21,13L20.96,13.29L18.29,20.9C17.96,21.55 17.28,22 16.5,22H7.5M7.61,20H16.39L18.57,14H5.42L7.61,20Z",E0="M18.92 2C18.72 1.42 18.16 1 17.5 1H6.5C5.84 1 5.29 1.42 5.08 2L3 8V16C3 16.55 3.45 17 4 17H5C5.55 17 6 16.55 6 16V15H18V16C18 16.55 18.45 17 19 17H20C20.55 17 21 16.55 21 16V8L18.92 2M6.5 12C5.67 12 5 11.33 5 10.5S5.67 9 6.5 9 8 9.67 8 10.5 7.33 12 6.5 12M17.5 12C16.67 12 16 11.33 16 10.5S16.67 9 17.5 9 19 9.67 19 10.5 18.33 12 17.5 12M5 7L6.5 2.5H17.5L19 7H5M7 20H11V18L17 21H13V23L7 20Z",s5="M21,7L9,19L3.5,13.5L4.91,12.09L9,16.17L19.59,5.59L21,7Z",D0="M7.41,8.58L12,13.17L16.59,8.58L18,10L12,16L6,10L7.41,8.58Z",$0="M18,2H6A2,2 0 0,0 4,4V20A2,2 0 0,0 6,22H18A2,2 0 0,0 20,20V4A2,2 0 0,0 18,2M10,4A1,1 0 0,1 11,5A1,1 0 0,1 10,6A1,1 0 0,1 9,5A1,1 0 0,1 10,4M7,4A1,1 0 0,1 8,5A1,1 0 0,1 7,6A1,1 0 0,1 6,5A1,1 0 0,1 7,4M18,20H6V8H18V20M14.67,15.33C14.69,16.03 14.41,16.71 13.91,17.21C12.86,18.26 11.15,18.27 10.09,17.21C9.59,16.71 9.31,16.03 9.33,15.33C9.4,14.62 9.63,13.94 10,13.33C10.37,12.5 10.81,11.73 11.33,11L12,10C13.79,12.59 14.67,14.36 14.67,15.33",N0="M12 20L5 20V12H2L12 3L14.78 5.5H14V7.17C12.84 7.58 12 8.7 12 10V20M15 9H16V7.5H20V9H21C21.55 9 22 9.45 22 10V21C22 21.55 21.55 22 21 22H15C14.45 22 14 21.55 14 21V10C14 9.45 14.45 9 15 9M16 11V14H20V11H16Z",W0="M19 8C20.11 8 21 8.9 21 10V16.76C21.61 17.31 22 18.11 22 19C22 20.66 20.66 22 19 22C17.34 22 16 20.66 16 19C16 18.11 16.39 17.31 17 16.76V10C17 8.9 17.9 8 19 8M19 9C18.45 9 18 9.45 18 10V11H20V10C20 9.45 19.55 9 19 9M5 20V12H2L12 3L16.4 6.96C15.54 7.69 15 8.78 15 10V16C14.37 16.83 14 17.87 14 19L14.1 20H5Z",I0="M11,9H13V7H11M12,20C7.59,20 4,16.41 4,12C4,7.59 7.59,4 12,4C16.41,4 20,7.59 20,12C20,16.41 16.41,20 12,20M12,2A10,10 0 0,0 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M11,17H13V11H11V17Z",U0="M8,5.14V19.14L19,12.14L8,5.14Z",G0="M16,7V3H14V7H10V3H8V7H8C7,7 6,8 6,9V14.5L9.5,18V21H14.5V18L18,14.5V9C18,8 17,7 16,7Z",Q0="M13,2.03V2.05L13,4.05C17.39,4.59 20.5,8.58 19.96,12.97C19.5,16.61 16.64,19.5 13,19.93V21.93C18.5,21.38 22.5,16.5 21.95,11C21.5,6.25 17.73,2.5 13,2.03M11,2.06C9.05,2.25 7.19,3 5.67,4.26L7.1,5.74C8.22,4.84 9.57,4.26 11,4.06V2.06M4.26,5.67C3,7.19 2.25,9.04 2.05,11H4.05C4.24,9.58 4.8,8.23 5.69,7.1L4.26,5.67M2.06,13C2.26,14.96 3.03,16.81 4.27,18.33L5.69,16.9C4.81,15.77 4.24,14.42 4.06,13H2.06M7.1,18.37L5.67,19.74C7.18,21 9.04,21.79 11,22V20C9.58,19.82 8.23,19.25 7.1,18.37M12.5,7V12.25L17,14.92L16.25,16.15L11,13V7H12.5Z",z0="M13,3A9,9 0 0,0 4,12H1L4.89,15.89L4.96,16.03L9,12H6A7,7 0 0,1 13,5A7,7 0 0,1 20,12A7,7 0 0,1 13,19C11.07,19 9.32,18.21 8.06,16.94L6.64,18.36C8.27,20 10.5,21 13,21A9,9 0 0,0 22,12A9,9 0 0,0 13,3Z",q0="M16,18H18V6H16M6,18L14.5,12L6,6V18Z",K0="M6,14H8L11,17H9L6,14M4,4H5V3A1,1 0 0,1 6,2H10A1,1 0 0,1 11,3V4H13V3A1,1 0 0,1 14,2H18A1,1 0 0,1 19,3V4H20A2,2 0 0,1 22,6V19A2,2 0 0,1 20,21V22H17V21H7V22H4V21A2,2 0 0,1 2,19V6A2,2 0 0,1 4,4M18,7A1,1 0 0,1 19,8A1,1 0 0,1 18,9A1,1 0 0,1 17,8A1,1 0 0,1 18,7M14,7A1,1 0 0,1 15,8A1,1 0 0,1 14,9A1,1 0 0,1 13,8A1,1 0 0,1 14,7M20,6H4V10H20V6M4,19H20V12H4V19M6,7A1,1 0 0,1 7,8A1,1 0 0,1 6,9A1,1 0 0,1 5,8A1,1 0 0,1 6,7M13,14H15L18,17H16L13,14Z",j0="M6,2H18A2,2 0 0,1 20,4V20A2,2 0 0,1 18,22H6A2,2 0 0,1 4,20V4A2,2 0 0,1 6,2M7,4A1,1 0 0,0 6,5A1,1 0 0,0 7,6A1,1 0 0,0 8,5A1,1 0 0,0 7,4M10,4A1,1 0 0,0 9,5A1,1 0 0,0 10,6A1,1 0 0,0 11,5A1,1 0 0,0 10,4M12,8A6,6 0 0,0 6,14A6,6 0 0,0 12,20A6,6 0 0,0 18,14A6,6 0 0,0 12,8M8.11,10.5H10C9.76,11.88 10,12.67 10.58,13.29C11.68,14.36 12.16,15.71 11.89,17.5H10C10.24,16.12 10,15.33 9.42,14.71C8.32,13.64 7.85,12.29 8.11,10.5M12.11,10.5H14C13.76,11.88 14,12.67 14.58,13.29C15.68,14.36 16.16,15.71 15.89,17.5H14C14.24,16.12 14,15.33 13.42,14.71C12.32,13.64 11.85,12.29 12.11,10.5Z",X0="M14.83,11.17C16.39,12.73 16.39,15.27 14.83,16.83C13.27,18.39 10.73,18.39 9.17,16.83L14.83,11.17M6,2H18A2,2 0 0,1 20,4V20A2,2 0 0,1 18,22H6A2,2 0 0,1 4,20V4A2,2 0 0,1 6,2M7,4A1,1 0 0,0 6,5A1,1 0 0,0 7,6A1,1 0 0,0 8,5A1,1 0 0,0 7,4M10,4A1,1 0 0,0 9,5A1,1 0 0,0 10,6A1,1 0 0,0 11,5A1,1 0 0,0 10,4M12,8A6,6 0 0,0 6,14A6,6 0 0,0 12,20A6,6 0 0,0 18,14A6,6 0 0,0 12,8Z",Y0="M8 2C6.89 2 6 2.89 6 4V16C6 17.11 6.89 18 8 18H9V20H6V22H9C10.11 22 11 21.11 11 20V18H13V20C13 21.11 13.89 22 15 22H18V20H15V18H16C17.11 18 18 17.11 18 16V4C18 2.89 17.11 2 16 2H8M12 4.97A2 2 0 0 1 14 6.97A2 2 0 0 1 12 8.97A2 2 0 0 1 10 6.97A2 2 0 0 1 12 4.97M10 14.5H14V16H10V14.5Z"});var J0,C7=x(()=>{N();L1();p2();J0=W(class extends _{constructor(){super(...arguments),this.key=m}render(C,H){return this.key=C,H}update(C,[H,V]){return H!==this.key&&(n2(C),this.key=H),V}})});var H7=x(()=>{C7()});function i1(C){return u`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${C} /></svg>`}function V7(C){return i1(B9[C]??Q0)}var B9,L7,M7,c5=x(()=>{"use strict";Z5();V1();B9={battery:N0,cooker:K0,dishwasher:$0,dryer:j0,ev:E0,interruptible:G0,room:W0,washer:X0,water_heater:Y0};L7=i1(D0),M7=i1(R0)});function T2(C,H,V,L){return u`<button class="chip" title=${L??m} @click=${V}>
    ${i1(C)}${H}
  </button>`}function _9(C,H,V,L){let M=()=>L.call("switch",C.loaded?"turn_off":"turn_on",{entity_id:H});return u`<button class="chip" aria-pressed=${C.loaded} @click=${M}>
    ${i1(C.loaded?s5:F0)}${V.text("loaded")}
  </button>`}function R9(C,H,V,L){let M=C.slice(0,5),r=({target:i})=>{let A=i;A.form.classList.toggle("edited",A.value!==M)},e=i=>{i.preventDefault();let A=new FormData(i.target).get("time");L.call("time","set_value",{entity_id:H,time:A})},t=i=>u`<option value=${i} ?selected=${i===M}>${V.clock(i)}</option>`,o=u`<form @submit=${e}>
    <label class="chip">
      ${V.text("ready_by")}
      <select name="time" @change=${r}>
        ${[...new Set([...T9,M])].sort().map(t)}
      </select>
    </label>
    <button class="chip">${i1(s5)}${V.text("save")}</button>
  </form>`;return J0(M,o)}function F9(C,H,V){let L=C.runs.find(e=>e.planned)?.end;if(!L||C.override||C.stores||C.running&&C.entities.loaded)return m;let M=()=>V.call("slotwise","override",{device_id:C.device_id,state:"off",duration:{seconds:Math.max(Math.ceil(L-V.now()),P9)}}),r=H.text("skip_hint",{until_at:H.time(L,V.now())});return T2(q0,H.text("skip"),M,r)}function r7(C,H,V){let{status:L,loaded:M,ready_by:r,run_now:e}=C.entities,t=()=>V.call("button","press",{entity_id:e}),o=()=>V.call("slotwise","cancel",{device_id:C.device_id});return u`<div class="controls" role="group" aria-label=${C.name}>
    ${M?_9(C,M,H,V):m}
    ${r&&C.ready_by?R9(C.ready_by,r,H,V):m}
    ${e&&C.switchable&&!C.running?T2(U0,H.text("run_now"),t):m}
    ${C.switchable?F9(C,H,V):m}
    ${C.override?T2(z0,H.text("resume"),o):m}
    ${L?T2(I0,H.text("details"),()=>V.showDetails(L)):m}
    <span class="sums">
      ${C.cost===null?m:u`<span>${H.text("next_day")} <b>${H.money(C.cost)}</b></span>`}
      <span>${H.text("saved")} <b>${H.money(C.savings)}</b></span>
    </span>
  </div>`}var P9,T9,e7=x(()=>{"use strict";Z5();V1();H7();c5();P9=60,T9=Array.from({length:96},(C,H)=>new Date(H*9e5).toISOString().slice(11,16))});async function D9({connection:C,language:H}){let L=(await Promise.all(["common","entity"].map(M=>C.sendMessagePromise({type:"frontend/get_translations",language:H,category:M,integration:["slotwise"]})))).flatMap(M=>Object.entries(M.resources));return Object.fromEntries(L.map(([M,r])=>[M.slice(E9.length),r]))}function _2(C){let H=S5.get(C.language);return H||(S5.set(C.language,H=D9(C)),H.catch(()=>S5.delete(C.language))),H}var E9,S5,h5=x(()=>{"use strict";E9="component.slotwise.",S5=new Map});function t7(C){for(let H of["hours","past_hours"]){let[V,[L,M]]=[C[H]??G1[H],f5[H]];if(typeof V!="number"||!(V>=L&&V<=M))throw new Error(`${H} must be a number from ${L} to ${M}`)}if(C.loads!=null&&!Array.isArray(C.loads))throw new Error("loads must be a list of device ids")}async function i7(){let C=document.querySelector("home-assistant"),H=C?await _2(C.hass):{},V=M=>({name:M,default:G1[M],selector:{number:{min:f5[M][0],max:f5[M][1],mode:"box"}}}),L={integration:"slotwise",domain:"button"};return{schema:[{name:"title",selector:{text:{}}},{name:"",type:"grid",schema:[V("past_hours"),V("hours")]},{name:"loads",selector:{device:{multiple:!0,entity:[L]}}},{name:"hide_price",selector:{boolean:{}}},{name:"hide_power",selector:{boolean:{}}}],computeLabel:({name:M})=>H[`common.card_editor_${M}`]}}var G1,f5,o7=x(()=>{"use strict";h5();G1={hours:24,past_hours:3},f5={hours:[1,168],past_hours:[0,24]}});var $9,a7,A7,R2,n7=x(()=>{"use strict";h5();$9=5e3,a7=3e4,A7={state:"planning",site:null,order:[],loads:{}},R2=class{constructor(H){this.host=H;this.now=0;this.aheadS=0;H.addController(this)}get exactNow(){return Date.now()/1e3+this.aheadS}hostConnected(){this.ticker=window.setInterval(()=>this.changed(),a7),this.follow()}hostDisconnected(){clearInterval(this.ticker),this.stop()}follow(){let H=this.host.hass;!H||!this.host.isConnected||(H.connected?(!this.attempt||H.language!==this.language)&&this.start(H):this.attempt=void 0)}stop(){clearTimeout(this.retry),this.attempt?.stop?.().catch(()=>{}),this.attempt=void 0}async start(H){this.stop();let V=this.attempt={};this.language=H.language;try{this.texts=await _2(H);let L=await H.connection.subscribeMessage(M=>this.attempt===V&&this.take(M),{type:"slotwise/subscribe"},{resubscribe:!1});this.attempt===V?V.stop=L:await L()}catch(L){if(this.attempt!==V)return;let{code:M,message:r}=L;if(this.plan={...A7,state:"not_loaded"},this.error=M==="unauthorized"?r:void 0,this.changed(),this.error)return;this.retry=window.setTimeout(()=>{this.attempt=void 0,this.follow()},$9)}}take({now:H,...V}){let L=this.plan??A7;this.plan={...L,...V,loads:{...L.loads,...V.loads}},this.error=void 0,this.aheadS=H-Date.now()/1e3,(V.site||H-this.now>a7/1e3)&&(this.now=H),this.host.requestUpdate()}changed(){this.now=this.exactNow,this.host.requestUpdate()}}});function d7(C,H){return C.replace(/\{(\w+)\}/g,(V,L)=>H[L]??V)}var N9,F2,p7=x(()=>{"use strict";N9={comma_decimal:"en-US",decimal_comma:"de",space_comma:"fr",quote_decimal:"de-CH",none:"en-US"},F2=class{constructor(H,V,L){this.locale=H;this.config=V;this.texts=L;this.numbers=new Map;let M=H.time_zone==="server"?V.time_zone:void 0,r=new Intl.DateTimeFormat(H.time_format==="system"?void 0:H.language,{hour:"numeric"}).resolvedOptions().hour12,t=H.time_format==="12"||H.time_format!=="24"&&r?{hour:"numeric",hourCycle:"h12"}:{hour:"2-digit",minute:"2-digit",hourCycle:"h23"},o=(i,A=H.language)=>new Intl.DateTimeFormat(A,{...i,timeZone:M});this.dates={hour:o(t),time:o({...t,minute:"2-digit"}),dayTime:o({...t,minute:"2-digit",weekday:"short"}),wall:new Intl.DateTimeFormat(H.language,{...t,minute:"2-digit",timeZone:"UTC"}),day:o({weekday:"short"}),clock:o({hour:"2-digit",minute:"2-digit",hourCycle:"h23"},"en-GB")}}text(H,V={}){return d7(this.texts[`common.card_${H}`]??H,V)}status(H){return this.texts[`entity.sensor.status.state.${H}`]??H}why({key:H,figures:V},L){let M=Object.entries(V),r=M.length?this.texts[`common.why_${H}`]:void 0;if(!r)return this.texts[`entity.sensor.status.state_attributes.reason.state.${H}`]??H;let e=M.filter(([a])=>a.endsWith("_price")),t=new Set(e.map(([,a])=>Number(a).toFixed(2))),o=(a,n)=>typeof n=="string"?n:a.endsWith("_at")?this.time(n,L):a.endsWith("_price")?this.fixed(n,t.size<e.length?3:2):a.endsWith("_c")?this.temperature(n):this.number(n),i=M.map(([a,n])=>[a,o(a,n)]),A=r.replace("} {unit}","}\xA0{unit}");return d7(A,{unit:this.priceUnit,...Object.fromEntries(i)})}time(H,V=H){let L=Math.abs(H-V)>=72e3;return this.dates[L?"dayTime":"time"].format(H*1e3)}clock(H){return this.dates.wall.format(new Date(`2000-01-01T${H}Z`))}tick(H){return this.dates[this.minuteOfDay(H)?"hour":"day"].format(H*1e3)}minuteOfDay(H){let[V=0,L=0]=this.dates.clock.format(H*1e3).split(":").map(Number);return V*60+L}number(H,V=1){return this.write(H,{maximumFractionDigits:V})}fixed(H,V){return this.write(H,{minimumFractionDigits:V,maximumFractionDigits:V})}money(H){return this.write(H,{style:"currency",currency:this.config.currency})}get priceUnit(){return`${this.config.currency}/kWh`}price(H){return this.fixed(H,Math.abs(H)<10?3:1)}power(H){return`${this.number(H,Math.abs(H)<1?2:1)} kW`}temperature(H){let V=this.config.unit_system.temperature;return`${this.number(V==="\xB0F"?H*1.8+32:H)}\xA0${V}`}band(H,V){return`${this.temperature(H).split("\xA0")[0]}\u2013${this.temperature(V)}`}reading(H,V){return H==="c"?this.temperature(V):this.write(V/100,{style:"percent"})}write(H,V){let L=JSON.stringify(V),M=this.numbers.get(L);if(!M){let{number_format:r,language:e}=this.locale,t=r==="system"?void 0:N9[r]??e;M=new Intl.NumberFormat(t,{...V,useGrouping:r!=="none"}),this.numbers.set(L,M)}return M.format(H)}}});function m7(C){this._+=C[0];for(let H=1,V=C.length;H<V;++H)this._+=arguments[H]+C[H]}function I9(C){let H=Math.floor(C);if(!(H>=0))throw new Error(`invalid digits: ${C}`);if(H>15)return m7;let V=10**H;return function(L){this._+=L[0];for(let M=1,r=L.length;M<r;++M)this._+=Math.round(arguments[M]*V)/V+L[M]}}function l7(C,H,V,L){return C===V&&H===L}function U9(C){let H=Math.floor(C);if(!(H<=15))return l7;let V=10**H,L=function(M){return Math.round(M*V)};return function(M,r,e,t){return L(M)===L(e)&&L(r)===L(t)}}function G9(){return new f1}var Q1,g5,o1,W9,f1,x7=x(()=>{Q1=Math.PI,g5=2*Q1,o1=1e-6,W9=g5-o1;f1=class{constructor(H){this._x0=this._y0=this._x1=this._y1=null,this._="",this._append=H==null?m7:I9(H),this._equal=H==null?l7:U9(H)}moveTo(H,V){this._append`M${this._x0=this._x1=+H},${this._y0=this._y1=+V}`}closePath(){this._x1!==null&&(this._x1=this._x0,this._y1=this._y0,this._append`Z`)}lineTo(H,V){this._append`L${this._x1=+H},${this._y1=+V}`}quadraticCurveTo(H,V,L,M){this._append`Q${+H},${+V},${this._x1=+L},${this._y1=+M}`}bezierCurveTo(H,V,L,M,r,e){this._append`C${+H},${+V},${+L},${+M},${this._x1=+r},${this._y1=+e}`}arcTo(H,V,L,M,r){if(H=+H,V=+V,L=+L,M=+M,r=+r,r<0)throw new Error(`negative radius: ${r}`);let e=this._x1,t=this._y1,o=L-H,i=M-V,A=e-H,a=t-V,n=A*A+a*a;if(this._x1===null)this._append`M${this._x1=H},${this._y1=V}`;else if(n>o1)if(!(Math.abs(a*o-i*A)>o1)||!r)this._append`L${this._x1=H},${this._y1=V}`;else{let d=L-e,p=M-t,l=o*o+i*i,Z=d*d+p*p,v=Math.sqrt(l),c=Math.sqrt(n),g=r*Math.tan((Q1-Math.acos((l+n-Z)/(2*v*c)))/2),S=g/c,B=g/v;Math.abs(S-1)>o1&&this._append`L${H+S*A},${V+S*a}`,this._append`A${r},${r},0,0,${+(a*d>A*p)},${this._x1=H+B*o},${this._y1=V+B*i}`}}arc(H,V,L,M,r,e){if(H=+H,V=+V,L=+L,e=!!e,L<0)throw new Error(`negative radius: ${L}`);let t=L*Math.cos(M),o=L*Math.sin(M),i=H+t,A=V+o,a=1^e,n=e?M-r:r-M;if(this._x1===null?this._append`M${i},${A}`:(Math.abs(this._x1-i)>o1||Math.abs(this._y1-A)>o1)&&this._append`L${i},${A}`,!!L){if(n<0&&(n=n%g5+g5),n>W9)this._append`A${L},${L},0,1,${a},${H-t},${V-o}A${L},${L},0,1,${a},${this._x1=i},${this._y1=A}`;else if(n>o1){let d=H+L*Math.cos(r),p=V+L*Math.sin(r);if(n>=Q1&&this._equal(i,A,d,p)){n/=2;let l=M+n;this._append`A${L},${L},0,${+(n>=Q1)},${a},${H+L*Math.cos(l)},${V+L*Math.sin(l)}`}this._append`A${L},${L},0,${+(n>=Q1)},${a},${this._x1=d},${this._y1=p}`}}}rect(H,V,L,M){this._append`M${this._x0=this._x1=+H},${this._y0=this._y1=+V}h${L=+L}v${+M}h${-L}Z`}toString(){return this._}};G9.prototype=f1.prototype});function f(C){return function(){return C}}function h7(C){let H=3;return C.digits=function(V){if(!arguments.length)return H;if(V==null)H=null;else{let L=Math.floor(V);if(!(L>=0))throw new RangeError(`invalid digits: ${V}`);H=L}return C},()=>new f1(H)}function f7(C){return typeof C=="object"&&"length"in C?C:Array.from(C)}function g7(C){this._context=C}function w5(C){return new g7(C)}function O7(C){return C[0]}function y7(C){return C[1]}function N2(C,H){var V=f(!0),L=null,M=w5,r=null,e=h7(t);C=typeof C=="function"?C:C===void 0?O7:f(C),H=typeof H=="function"?H:H===void 0?y7:f(H);function t(o){var i,A=(o=f7(o)).length,a,n=!1,d;for(L==null&&(r=M(d=e())),i=0;i<=A;++i)!(i<A&&V(a=o[i],i,o))===n&&((n=!n)?r.lineStart():r.lineEnd()),n&&r.point(+C(a,i,o),+H(a,i,o));if(d)return r=null,d+""||null}return t.x=function(o){return arguments.length?(C=typeof o=="function"?o:f(+o),t):C},t.y=function(o){return arguments.length?(H=typeof o=="function"?o:f(+o),t):H},t.defined=function(o){return arguments.length?(V=typeof o=="function"?o:f(!!o),t):V},t.curve=function(o){return arguments.length?(M=o,L!=null&&(r=M(L)),t):M},t.context=function(o){return arguments.length?(o==null?L=r=null:r=M(L=o),t):L},t}function k7(C,H,V){var L=null,M=f(!0),r=null,e=w5,t=null,o=h7(i);C=typeof C=="function"?C:C===void 0?O7:f(+C),H=typeof H=="function"?H:f(H===void 0?0:+H),V=typeof V=="function"?V:V===void 0?y7:f(+V);function i(a){var n,d,p,l=(a=f7(a)).length,Z,v=!1,c,g=new Array(l),S=new Array(l);for(r==null&&(t=e(c=o())),n=0;n<=l;++n){if(!(n<l&&M(Z=a[n],n,a))===v)if(v=!v)d=n,t.areaStart(),t.lineStart();else{for(t.lineEnd(),t.lineStart(),p=n-1;p>=d;--p)t.point(g[p],S[p]);t.lineEnd(),t.areaEnd()}v&&(g[n]=+C(Z,n,a),S[n]=+H(Z,n,a),t.point(L?+L(Z,n,a):g[n],V?+V(Z,n,a):S[n]))}if(c)return t=null,c+""||null}function A(){return N2().defined(M).curve(e).context(r)}return i.x=function(a){return arguments.length?(C=typeof a=="function"?a:f(+a),L=null,i):C},i.x0=function(a){return arguments.length?(C=typeof a=="function"?a:f(+a),i):C},i.x1=function(a){return arguments.length?(L=a==null?null:typeof a=="function"?a:f(+a),i):L},i.y=function(a){return arguments.length?(H=typeof a=="function"?a:f(+a),V=null,i):H},i.y0=function(a){return arguments.length?(H=typeof a=="function"?a:f(+a),i):H},i.y1=function(a){return arguments.length?(V=a==null?null:typeof a=="function"?a:f(+a),i):V},i.lineX0=i.lineY0=function(){return A().x(C).y(H)},i.lineY1=function(){return A().x(C).y(V)},i.lineX1=function(){return A().x(L).y(H)},i.defined=function(a){return arguments.length?(M=typeof a=="function"?a:f(!!a),i):M},i.curve=function(a){return arguments.length?(e=a,r!=null&&(t=e(r)),i):e},i.context=function(a){return arguments.length?(a==null?r=t=null:t=e(r=a),i):r},i}function w7(C){this._curve=C}function z9(C){function H(V){return new w7(C(V))}return H._curve=C,H}function z(){}function D2(C,H,V){C._context.bezierCurveTo((2*C._x0+C._x1)/3,(2*C._y0+C._y1)/3,(C._x0+2*C._x1)/3,(C._y0+2*C._y1)/3,(C._x0+4*C._x1+H)/6,(C._y0+4*C._y1+V)/6)}function b5(C){this._context=C}function j9(C){this._context=C}function X9(C){this._context=C}function B7(C,H){this._basis=new b5(C),this._beta=H}function $2(C,H,V){C._context.bezierCurveTo(C._x1+C._k*(C._x2-C._x0),C._y1+C._k*(C._y2-C._y0),C._x2+C._k*(C._x1-H),C._y2+C._k*(C._y1-V),C._x2,C._y2)}function B5(C,H){this._context=C,this._k=(1-H)/6}function P5(C,H){this._context=C,this._k=(1-H)/6}function T5(C,H){this._context=C,this._k=(1-H)/6}function _5(C,H,V){var L=C._x1,M=C._y1,r=C._x2,e=C._y2;if(C._l01_a>v7){var t=2*C._l01_2a+3*C._l01_a*C._l12_a+C._l12_2a,o=3*C._l01_a*(C._l01_a+C._l12_a);L=(L*t-C._x0*C._l12_2a+C._x2*C._l01_2a)/o,M=(M*t-C._y0*C._l12_2a+C._y2*C._l01_2a)/o}if(C._l23_a>v7){var i=2*C._l23_2a+3*C._l23_a*C._l12_a+C._l12_2a,A=3*C._l23_a*(C._l23_a+C._l12_a);r=(r*i+C._x1*C._l23_2a-H*C._l12_2a)/A,e=(e*i+C._y1*C._l23_2a-V*C._l12_2a)/A}C._context.bezierCurveTo(L,M,r,e,C._x2,C._y2)}function P7(C,H){this._context=C,this._alpha=H}function T7(C,H){this._context=C,this._alpha=H}function _7(C,H){this._context=C,this._alpha=H}function Y9(C){this._context=C}function u7(C){return C<0?-1:1}function s7(C,H,V){var L=C._x1-C._x0,M=H-C._x1,r=(C._y1-C._y0)/(L||M<0&&-0),e=(V-C._y1)/(M||L<0&&-0),t=(r*M+e*L)/(L+M);return(u7(r)+u7(e))*Math.min(Math.abs(r),Math.abs(e),.5*Math.abs(t))||0}function Z7(C,H){var V=C._x1-C._x0;return V?(3*(C._y1-C._y0)/V-H)/2:H}function O5(C,H,V){var L=C._x0,M=C._y0,r=C._x1,e=C._y1,t=(r-L)/3;C._context.bezierCurveTo(L+t,M+t*H,r-t,e-t*V,r,e)}function k5(C){this._context=C}function J9(C){this._context=new R7(C)}function R7(C){this._context=C}function C6(C){this._context=C}function c7(C){var H,V=C.length-1,L,M=new Array(V),r=new Array(V),e=new Array(V);for(M[0]=0,r[0]=2,e[0]=C[0]+2*C[1],H=1;H<V-1;++H)M[H]=1,r[H]=4,e[H]=4*C[H]+2*C[H+1];for(M[V-1]=2,r[V-1]=7,e[V-1]=8*C[V-1]+C[V],H=1;H<V;++H)L=M[H]/r[H-1],r[H]-=L,e[H]-=L*e[H-1];for(M[V-1]=e[V-1]/r[V-1],H=V-2;H>=0;--H)M[H]=(e[H]-M[H+1])/r[H];for(r[V-1]=(C[V]+M[V-1])/2,H=0;H<V-1;++H)r[H]=2*C[H+1]-M[H+1];return[M,r]}function H6(C,H){this._context=C,this._t=H}var Q9,y5,g1,v7,E2,PC,S7,TC,_C,RC,q9,FC,b7,EC,DC,$C,NC,WC,K9,IC,UC,GC,QC,zC,qC,KC,jC,F7=x(()=>{x7();Q9=Math.cos,y5=Math.sin,g1=Math.sqrt,v7=1e-12,E2=Math.PI,PC=E2/2,S7=2*E2;TC=Array.prototype.slice;g7.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._point=0},lineEnd:function(){(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;default:this._context.lineTo(C,H);break}}};_C=z9(w5);w7.prototype={areaStart:function(){this._curve.areaStart()},areaEnd:function(){this._curve.areaEnd()},lineStart:function(){this._curve.lineStart()},lineEnd:function(){this._curve.lineEnd()},point:function(C,H){this._curve.point(H*Math.sin(C),H*-Math.cos(C))}};RC=g1(3),q9=g1(1/3),FC=q9*2,b7=y5(E2/10)/y5(7*E2/10),EC=y5(S7/10)*b7,DC=-Q9(S7/10)*b7,$C=g1(3),NC=g1(3),WC=g1(3)/2,K9=1/g1(12),IC=(K9/2+1)*3;b5.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._y0=this._y1=NaN,this._point=0},lineEnd:function(){switch(this._point){case 3:D2(this,this._x1,this._y1);case 2:this._context.lineTo(this._x1,this._y1);break}(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;break;case 2:this._point=3,this._context.lineTo((5*this._x0+this._x1)/6,(5*this._y0+this._y1)/6);default:D2(this,C,H);break}this._x0=this._x1,this._x1=C,this._y0=this._y1,this._y1=H}};j9.prototype={areaStart:z,areaEnd:z,lineStart:function(){this._x0=this._x1=this._x2=this._x3=this._x4=this._y0=this._y1=this._y2=this._y3=this._y4=NaN,this._point=0},lineEnd:function(){switch(this._point){case 1:{this._context.moveTo(this._x2,this._y2),this._context.closePath();break}case 2:{this._context.moveTo((this._x2+2*this._x3)/3,(this._y2+2*this._y3)/3),this._context.lineTo((this._x3+2*this._x2)/3,(this._y3+2*this._y2)/3),this._context.closePath();break}case 3:{this.point(this._x2,this._y2),this.point(this._x3,this._y3),this.point(this._x4,this._y4);break}}},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._x2=C,this._y2=H;break;case 1:this._point=2,this._x3=C,this._y3=H;break;case 2:this._point=3,this._x4=C,this._y4=H,this._context.moveTo((this._x0+4*this._x1+C)/6,(this._y0+4*this._y1+H)/6);break;default:D2(this,C,H);break}this._x0=this._x1,this._x1=C,this._y0=this._y1,this._y1=H}};X9.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._y0=this._y1=NaN,this._point=0},lineEnd:function(){(this._line||this._line!==0&&this._point===3)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1;break;case 1:this._point=2;break;case 2:this._point=3;var V=(this._x0+4*this._x1+C)/6,L=(this._y0+4*this._y1+H)/6;this._line?this._context.lineTo(V,L):this._context.moveTo(V,L);break;case 3:this._point=4;default:D2(this,C,H);break}this._x0=this._x1,this._x1=C,this._y0=this._y1,this._y1=H}};B7.prototype={lineStart:function(){this._x=[],this._y=[],this._basis.lineStart()},lineEnd:function(){var C=this._x,H=this._y,V=C.length-1;if(V>0)for(var L=C[0],M=H[0],r=C[V]-L,e=H[V]-M,t=-1,o;++t<=V;)o=t/V,this._basis.point(this._beta*C[t]+(1-this._beta)*(L+o*r),this._beta*H[t]+(1-this._beta)*(M+o*e));this._x=this._y=null,this._basis.lineEnd()},point:function(C,H){this._x.push(+C),this._y.push(+H)}};UC=(function C(H){function V(L){return H===1?new b5(L):new B7(L,H)}return V.beta=function(L){return C(+L)},V})(.85);B5.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._x2=this._y0=this._y1=this._y2=NaN,this._point=0},lineEnd:function(){switch(this._point){case 2:this._context.lineTo(this._x2,this._y2);break;case 3:$2(this,this._x1,this._y1);break}(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2,this._x1=C,this._y1=H;break;case 2:this._point=3;default:$2(this,C,H);break}this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};GC=(function C(H){function V(L){return new B5(L,H)}return V.tension=function(L){return C(+L)},V})(0);P5.prototype={areaStart:z,areaEnd:z,lineStart:function(){this._x0=this._x1=this._x2=this._x3=this._x4=this._x5=this._y0=this._y1=this._y2=this._y3=this._y4=this._y5=NaN,this._point=0},lineEnd:function(){switch(this._point){case 1:{this._context.moveTo(this._x3,this._y3),this._context.closePath();break}case 2:{this._context.lineTo(this._x3,this._y3),this._context.closePath();break}case 3:{this.point(this._x3,this._y3),this.point(this._x4,this._y4),this.point(this._x5,this._y5);break}}},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._x3=C,this._y3=H;break;case 1:this._point=2,this._context.moveTo(this._x4=C,this._y4=H);break;case 2:this._point=3,this._x5=C,this._y5=H;break;default:$2(this,C,H);break}this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};QC=(function C(H){function V(L){return new P5(L,H)}return V.tension=function(L){return C(+L)},V})(0);T5.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._x2=this._y0=this._y1=this._y2=NaN,this._point=0},lineEnd:function(){(this._line||this._line!==0&&this._point===3)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1;break;case 1:this._point=2;break;case 2:this._point=3,this._line?this._context.lineTo(this._x2,this._y2):this._context.moveTo(this._x2,this._y2);break;case 3:this._point=4;default:$2(this,C,H);break}this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};zC=(function C(H){function V(L){return new T5(L,H)}return V.tension=function(L){return C(+L)},V})(0);P7.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._x2=this._y0=this._y1=this._y2=NaN,this._l01_a=this._l12_a=this._l23_a=this._l01_2a=this._l12_2a=this._l23_2a=this._point=0},lineEnd:function(){switch(this._point){case 2:this._context.lineTo(this._x2,this._y2);break;case 3:this.point(this._x2,this._y2);break}(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){if(C=+C,H=+H,this._point){var V=this._x2-C,L=this._y2-H;this._l23_a=Math.sqrt(this._l23_2a=Math.pow(V*V+L*L,this._alpha))}switch(this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;break;case 2:this._point=3;default:_5(this,C,H);break}this._l01_a=this._l12_a,this._l12_a=this._l23_a,this._l01_2a=this._l12_2a,this._l12_2a=this._l23_2a,this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};qC=(function C(H){function V(L){return H?new P7(L,H):new B5(L,0)}return V.alpha=function(L){return C(+L)},V})(.5);T7.prototype={areaStart:z,areaEnd:z,lineStart:function(){this._x0=this._x1=this._x2=this._x3=this._x4=this._x5=this._y0=this._y1=this._y2=this._y3=this._y4=this._y5=NaN,this._l01_a=this._l12_a=this._l23_a=this._l01_2a=this._l12_2a=this._l23_2a=this._point=0},lineEnd:function(){switch(this._point){case 1:{this._context.moveTo(this._x3,this._y3),this._context.closePath();break}case 2:{this._context.lineTo(this._x3,this._y3),this._context.closePath();break}case 3:{this.point(this._x3,this._y3),this.point(this._x4,this._y4),this.point(this._x5,this._y5);break}}},point:function(C,H){if(C=+C,H=+H,this._point){var V=this._x2-C,L=this._y2-H;this._l23_a=Math.sqrt(this._l23_2a=Math.pow(V*V+L*L,this._alpha))}switch(this._point){case 0:this._point=1,this._x3=C,this._y3=H;break;case 1:this._point=2,this._context.moveTo(this._x4=C,this._y4=H);break;case 2:this._point=3,this._x5=C,this._y5=H;break;default:_5(this,C,H);break}this._l01_a=this._l12_a,this._l12_a=this._l23_a,this._l01_2a=this._l12_2a,this._l12_2a=this._l23_2a,this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};KC=(function C(H){function V(L){return H?new T7(L,H):new P5(L,0)}return V.alpha=function(L){return C(+L)},V})(.5);_7.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._x2=this._y0=this._y1=this._y2=NaN,this._l01_a=this._l12_a=this._l23_a=this._l01_2a=this._l12_2a=this._l23_2a=this._point=0},lineEnd:function(){(this._line||this._line!==0&&this._point===3)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){if(C=+C,H=+H,this._point){var V=this._x2-C,L=this._y2-H;this._l23_a=Math.sqrt(this._l23_2a=Math.pow(V*V+L*L,this._alpha))}switch(this._point){case 0:this._point=1;break;case 1:this._point=2;break;case 2:this._point=3,this._line?this._context.lineTo(this._x2,this._y2):this._context.moveTo(this._x2,this._y2);break;case 3:this._point=4;default:_5(this,C,H);break}this._l01_a=this._l12_a,this._l12_a=this._l23_a,this._l01_2a=this._l12_2a,this._l12_2a=this._l23_2a,this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};jC=(function C(H){function V(L){return H?new _7(L,H):new T5(L,0)}return V.alpha=function(L){return C(+L)},V})(.5);Y9.prototype={areaStart:z,areaEnd:z,lineStart:function(){this._point=0},lineEnd:function(){this._point&&this._context.closePath()},point:function(C,H){C=+C,H=+H,this._point?this._context.lineTo(C,H):(this._point=1,this._context.moveTo(C,H))}};k5.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._y0=this._y1=this._t0=NaN,this._point=0},lineEnd:function(){switch(this._point){case 2:this._context.lineTo(this._x1,this._y1);break;case 3:O5(this,this._t0,Z7(this,this._t0));break}(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){var V=NaN;if(C=+C,H=+H,!(C===this._x1&&H===this._y1)){switch(this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;break;case 2:this._point=3,O5(this,Z7(this,V=s7(this,C,H)),V);break;default:O5(this,this._t0,V=s7(this,C,H));break}this._x0=this._x1,this._x1=C,this._y0=this._y1,this._y1=H,this._t0=V}}};(J9.prototype=Object.create(k5.prototype)).point=function(C,H){k5.prototype.point.call(this,H,C)};R7.prototype={moveTo:function(C,H){this._context.moveTo(H,C)},closePath:function(){this._context.closePath()},lineTo:function(C,H){this._context.lineTo(H,C)},bezierCurveTo:function(C,H,V,L,M,r){this._context.bezierCurveTo(H,C,L,V,r,M)}};C6.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x=[],this._y=[]},lineEnd:function(){var C=this._x,H=this._y,V=C.length;if(V)if(this._line?this._context.lineTo(C[0],H[0]):this._context.moveTo(C[0],H[0]),V===2)this._context.lineTo(C[1],H[1]);else for(var L=c7(C),M=c7(H),r=0,e=1;e<V;++r,++e)this._context.bezierCurveTo(L[0][r],M[0][r],L[1][r],M[1][r],C[e],H[e]);(this._line||this._line!==0&&V===1)&&this._context.closePath(),this._line=1-this._line,this._x=this._y=null},point:function(C,H){this._x.push(+C),this._y.push(+H)}};H6.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x=this._y=NaN,this._point=0},lineEnd:function(){0<this._t&&this._t<1&&this._point===2&&this._context.lineTo(this._x,this._y),(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line>=0&&(this._t=1-this._t,this._line=1-this._line)},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;default:{if(this._t<=0)this._context.lineTo(this._x,H),this._context.lineTo(C,H);else{var V=this._x*(1-this._t)+C*this._t;this._context.lineTo(V,this._y),this._context.lineTo(V,H)}break}}this._x=C,this._y=H}}});function D5(C){return C.curve?R5:E7}function z1(C,H,V,L,M){return H.map(r=>{let e=r.flatMap(t=>[[C.x(t.start),V(L(t))],[C.x(t.end),V(L(t))]]);return k`<g class=${M}>
      <path class="fill" d=${k7().y0(V(0))(e)??""} />
      <path class="line" d=${N2()(e)??""} />
    </g>`})}function $7(C){let[H,V]=[Math.min(0,...C),Math.max(0,...C)];return h1([H,V>H?V:1],[E5-1,14])}function F5(C,H,V,L){return V.map(M=>k`
      <line class="rule" x2=${C.width} y1=${H(M)} y2=${H(M)} />
      <text x=${C.width-2} y=${H(M)-3}>${L(M)}</text>`)}function N7(C,H){let V=r=>r.price??0,L=$7(C.cells.map(V)),M=r=>C.stretches(e=>e.price!==null&&e.estimated===r);return k`
    ${z1(C,M(!1),L,V,"price")}
    ${z1(C,M(!0),L,V,"price estimated")}
    ${F5(C,L,L.ticks(2).filter(Boolean),r=>H.number(r,3))}`}function W7(C,H,V){let L=H.limit_kw,M=$7([L??0,...C.cells.flatMap(i=>[i.grid_kw,i.pv_kw])]),r=C.stretches(()=>!0),e=C.stretches(i=>i.pv_kw>0),t=C.stretches(i=>L!==null&&i.grid_kw>L),o=i=>i>0&&(L===null||Math.abs(M(i)-M(L))>14);return k`
    ${z1(C,r,M,i=>i.grid_kw,"grid")}
    ${z1(C,e,M,i=>i.pv_kw,"solar")}
    ${z1(C,t,M,i=>i.grid_kw,"over")}
    ${F5(C,M,M.ticks(2).filter(o),i=>V.power(i))}
    ${L===null?m:k`<g class="limit">${F5(C,M,[L],i=>`${V.text("limit")} ${V.power(i)}`)}</g>`}`}function I7(C,H,V,L,M,r){if(V<=Math.max(C.start,H)||H>=C.end)return m;let e=Math.max(C.x(V)-C.x(H),V6);return k`<rect class=${r} x=${C.x(H)} y=${L} width=${e} height=${M} rx="3" />`}function L6(C,H,V){let L=v=>v.filter(c=>c.end<=C.end).map(c=>[c.end,H.values[c.index]??NaN]),M=H.now===null?[]:[[C.now,H.now]],r=[...L(C.cells.filter(v=>v.end<=C.now)),...M],e=[...M,...L(C.cells.filter(v=>v.end>C.now))],o=[...[...r,...e].map(([,v])=>v).filter(Number.isFinite),...H.band??[0,100]],i=h1([Math.min(...o),Math.max(...o)],[R5-D7-4,2]),A=N2(([v])=>C.x(v),([,v])=>i(v)).defined(([,v])=>Number.isFinite(v)),[a,n]=H.band??[0,100],d=C.stretches(v=>H.banded?.[v.index]??!H.band).map(v=>I7(C,v[0].start,v.at(-1).end,i(n),i(a)-i(n),`band ${H.unit}`)),p=e.findLast(([,v])=>Number.isFinite(v)),l=!H.band&&p&&p[0]>C.now&&C.x(p[0])<C.width-40&&p,Z=C.cells.findLast(v=>H.banded?.[v.index])?.end;return k`${d}
    <path class="curve seen" d=${A(r)??""} />
    <path class="curve" d=${A(e)??""} />
    ${M.map(([v,c])=>k`<circle class="dot" cx=${C.x(v)} cy=${i(c)} r="3" />`)}
    ${l?k`<text class="start" x=${C.x(l[0])+4} y=${i(l[1])+8}>${V.reading("pct",l[1])}</text>`:m}
    ${Z&&C.x(Z)>60?k`<text x=${C.x(Z)-3} y=${i(a)+(i(a)<R5-22?10:-3)}>${V.band(a,n)}</text>`:m}`}function U7(C,H,V){let L=H.curve?D7:E7,M=D5(H)-L,r=(A,a,n)=>I7(C,A,a,M,L,n),e=H.runs.map(({start:A,end:a,planned:n})=>n?r(Math.max(A,C.now),a??C.end,"run planned"):r(A,a??C.now,"run seen")),t=(A,a)=>C.stretches(n=>A*(H.power_kw[n.index]??0)>0).map(n=>r(n[0].start,n.at(-1).end,a)),o=H.stores?[t(1,"run filling"),t(-1,"run feeding")]:m,i=H.deadline!==null&&H.deadline<C.end?C.x(H.deadline):null;return k`
    ${r(C.start,C.end,"lane")}
    ${H.curve?L6(C,H.curve,V):m}
    ${o} ${e}
    ${H.override?r(C.now,H.override.until,`held ${H.override.on?"on":"off"}`):m}
    ${i===null?m:k`<path class="deadline" d="M${i} ${M+L}V${M-3}l7 3.5l-7 3.5" />`}`}var E5,E7,R5,D7,V6,G7=x(()=>{"use strict";v5();F7();V1();E5=84,E7=16,R5=60,D7=8,V6=2});var M6,r6,e6,Q7,z7=x(()=>{"use strict";V1();M6=k1`
  :host {
    display: block;
    --accent: var(--primary-color);
    --price: var(--primary-color);
    --grid: var(--energy-grid-consumption-color, #488fc2);
    --solar: var(--energy-solar-color, #ff9800);
    --faint: color-mix(in srgb, var(--primary-text-color) 6%, transparent);
    --surface: var(--ha-card-background, var(--card-background-color));
  }
  ha-card {
    height: 100%;
  }
  .content {
    container-type: inline-size;
    padding: 16px;
  }
  .empty {
    margin: 16px 0;
    text-align: center;
    color: var(--secondary-text-color);
  }
  a {
    color: var(--primary-color);
  }
  button {
    font: inherit;
    color: inherit;
    border: 0;
    background: none;
    cursor: pointer;
  }
  :focus-visible {
    outline: 2px solid var(--primary-color);
    outline-offset: 1px;
  }
  .icon {
    flex: none;
    width: 20px;
    height: 20px;
    fill: currentColor;
  }

  .summary {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: 4px 12px;
    margin: 0 0 12px;
  }
  dt,
  small {
    font-size: 12px;
    color: var(--secondary-text-color);
  }
  dd {
    margin: 0;
    font-size: 20px;
    line-height: 28px;
    white-space: nowrap;
  }
  .alert {
    display: flex;
    gap: 8px;
    margin: 0 0 12px;
    padding: 8px 12px;
    border-radius: 8px;
    background: color-mix(in srgb, var(--warning-color) 14%, transparent);
    overflow-wrap: anywhere;
  }
  .alert .icon {
    color: var(--warning-color);
  }

  .row {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
  .row.load,
  .row.site {
    padding-bottom: 6px;
  }
  .label {
    display: flex;
    align-items: center;
    gap: 10px;
    min-width: 0;
    padding: 4px 0;
    text-align: start;
    border-radius: 8px;
  }
  .site .label {
    justify-content: space-between;
  }
  .name {
    font-weight: 500;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .keys {
    display: flex;
    flex-wrap: wrap;
    gap: 0 12px;
  }
  .key,
  .why,
  .reading,
  .sums {
    font-size: 12px;
    line-height: 16px;
    color: var(--secondary-text-color);
  }
  .key::before {
    content: "";
    display: inline-block;
    width: 12px;
    margin-inline-end: 5px;
    vertical-align: middle;
    border-top: 2px solid var(--accent);
  }
  .key.estimated::before {
    border-top-style: dotted;
  }

  @container (min-width: 640px) {
    .summary {
      justify-content: start;
      column-gap: 48px;
    }
    .row {
      grid-template-columns: clamp(240px, 36%, 380px) minmax(0, 1fr);
      column-gap: 16px;
    }
    .row.load,
    .row.site {
      padding: 0;
      border-top: 1px solid var(--divider-color);
    }
    .label {
      padding: 8px 0;
    }
    .site .label {
      flex-direction: column;
      align-items: start;
      justify-content: center;
      gap: 2px;
    }
    .row .track {
      grid-column: 2;
    }
    .row:not(.scale) .track {
      padding: 6px 0;
    }
  }
`,r6=k1`
  .load {
    --accent: var(--teal-color, #009688);
  }
  [data-kind="room"],
  [data-kind="water_heater"] {
    --accent: var(--deep-orange-color, #ff6f22);
  }
  [data-kind="ev"],
  [data-kind="battery"] {
    --accent: var(--green-color, #4caf50);
  }
  [data-kind="interruptible"] {
    --accent: var(--blue-color, #2196f3);
  }
  [data-status="at_risk"],
  [data-status="fault"],
  .shortfall {
    --flag: var(--error-color);
  }
  [data-status="overridden"] {
    --flag: var(--warning-color);
  }
  [data-status="manual"] {
    --flag: var(--secondary-text-color);
  }
  .avatar {
    display: grid;
    flex: none;
    place-items: center;
    width: 36px;
    height: 36px;
    border-radius: 50%;
    color: var(--secondary-text-color);
    background: var(--faint);
  }
  [data-running] .avatar {
    color: var(--accent);
    background: color-mix(in srgb, var(--accent) 20%, transparent);
  }
  .words {
    display: grid;
    flex: 1;
    min-width: 0;
  }
  .heading {
    display: flex;
    align-items: baseline;
    gap: 8px;
    min-width: 0;
    line-height: 20px;
  }
  button.label:hover .name {
    text-decoration: underline;
  }
  .reading {
    margin-inline-start: auto;
    white-space: nowrap;
  }
  .why {
    overflow-wrap: anywhere;
  }
  [data-status="at_risk"] .why,
  [data-status="fault"] .why,
  .why.shortfall {
    color: color-mix(in srgb, var(--flag) 75%, var(--primary-text-color));
  }
  .badge {
    padding: 0 8px;
    border-radius: 9px;
    font-size: 11px;
    font-weight: 500;
    line-height: 18px;
    white-space: nowrap;
    color: color-mix(in srgb, var(--flag) 55%, var(--primary-text-color));
    background: color-mix(in srgb, var(--flag) 20%, transparent);
  }
  .controls {
    display: flex;
    grid-column: 1 / -1;
    flex-wrap: wrap;
    align-items: center;
    gap: 8px;
    padding: 8px 0 12px;
  }
  .chip {
    display: inline-flex;
    align-items: center;
    gap: 6px;
    height: 36px;
    padding: 0 14px 0 10px;
    border-radius: 18px;
    font-weight: 500;
    background: var(--faint);
  }
  label.chip {
    padding-inline: 14px 10px;
  }
  .chip .icon {
    color: var(--primary-color);
  }
  button.chip:hover,
  .chip[aria-pressed="true"] {
    background: color-mix(in srgb, var(--primary-color) 20%, transparent);
  }
  form {
    display: contents;
  }
  form:not(.edited) button {
    display: none;
  }
  select {
    font: inherit;
    color: inherit;
    border: 0;
    background: none;
    cursor: pointer;
  }
  option {
    color: var(--primary-text-color);
    background: var(--card-background-color);
  }
  .label > .icon {
    color: var(--secondary-text-color);
    transition: rotate 0.15s;
  }
  [aria-expanded="true"] > .icon {
    rotate: 180deg;
  }
  text.start {
    text-anchor: start;
  }
  .sums {
    display: flex;
    gap: 16px;
    margin-inline-start: auto;
  }
  b {
    font-weight: 500;
    color: var(--primary-text-color);
  }
`,e6=k1`
  /* Time runs to the right in every language, as in Home Assistant's own charts. */
  .track {
    position: relative;
    display: flex;
    align-items: center;
    direction: ltr;
    touch-action: pan-y;
  }
  .track > svg {
    position: relative;
    width: 100%;
    overflow: visible;
  }
  .scale .track {
    height: 22px;
    font-size: 11px;
    color: var(--secondary-text-color);
  }
  .scale span {
    position: absolute;
    translate: -50% 0;
    white-space: nowrap;
  }
  .scale .day,
  .scale .present {
    font-weight: 700;
    color: var(--primary-text-color);
  }
  i {
    position: absolute;
    inset-block: 0;
    pointer-events: none;
  }
  .tick {
    border-left: 1px solid var(--faint);
  }
  .now {
    border-left: 1px solid var(--primary-text-color);
    opacity: 0.7;
  }
  .cursor {
    min-width: 2px;
    background: var(--primary-text-color);
    opacity: 0.15;
  }

  .price,
  .estimated {
    --accent: var(--price);
  }
  .grid {
    --accent: var(--grid);
  }
  .solar {
    --accent: var(--solar);
  }
  .over {
    --accent: var(--error-color);
  }
  .fill {
    fill: var(--accent);
    opacity: 0.2;
  }
  .line,
  .curve {
    fill: none;
    stroke: var(--accent);
    stroke-width: 1.5;
    stroke-linejoin: round;
  }
  .estimated .fill {
    opacity: 0.07;
  }
  .estimated .line {
    stroke-dasharray: 2 3;
  }
  .rule {
    stroke: var(--divider-color);
  }
  .limit .rule {
    stroke: var(--error-color);
    stroke-dasharray: 5 4;
  }
  text {
    font-size: 10px;
    text-anchor: end;
    fill: var(--secondary-text-color);
    stroke: var(--surface);
    stroke-width: 3;
    stroke-linejoin: round;
    paint-order: stroke;
  }
  .lane {
    fill: var(--faint);
  }
  .run,
  .dot {
    fill: var(--accent);
  }
  .run.seen {
    fill: color-mix(in srgb, var(--accent) 45%, var(--secondary-text-color));
  }
  .run.feeding {
    fill: var(--energy-grid-return-color, #8353d1);
  }
  .run.filling {
    opacity: 0.6;
  }
  [data-kind="battery"] .run:is(.planned, .seen) {
    fill: none;
    stroke: var(--secondary-text-color);
  }
  .held {
    fill: none;
    stroke: var(--warning-color);
    stroke-width: 2;
  }
  .held.off {
    fill: color-mix(in srgb, var(--warning-color) 18%, transparent);
    stroke-width: 1;
    stroke-dasharray: 3 2;
  }
  .band {
    fill: var(--accent);
    opacity: 0.13;
  }
  .band.pct {
    opacity: 0.07;
  }
  .curve.seen {
    stroke: var(--secondary-text-color);
  }
  .deadline {
    fill: var(--secondary-text-color);
    stroke: var(--secondary-text-color);
  }
  [data-status="at_risk"] .deadline {
    fill: var(--flag);
    stroke: var(--flag);
  }

  .tooltip {
    position: absolute;
    z-index: 2;
    box-sizing: border-box;
    width: max-content;
    max-width: min(260px, 100%);
    padding: 8px 12px;
    border: 1px solid var(--divider-color);
    border-radius: 8px;
    font-size: 12px;
    line-height: 18px;
    pointer-events: none;
    background: var(--card-background-color);
    box-shadow: 0 2px 8px rgb(0 0 0 / 20%);
  }
  .tooltip.above {
    bottom: calc(100% + 4px);
  }
  .tooltip.below {
    top: calc(100% + 4px);
  }
  .tooltip div {
    display: flex;
    justify-content: space-between;
    gap: 16px;
  }
  .tooltip span {
    color: var(--secondary-text-color);
  }
  .tooltip p {
    margin: 4px 0 0;
    padding-top: 4px;
    border-top: 1px solid var(--divider-color);
    overflow-wrap: anywhere;
  }
`,Q7=[M6,r6,e6]});function q7(C,H,V,L){let M=[],r=`${L.time(C.start,V)} \u2013 ${L.time(C.end)}`,e=C.end<=V;if(H){let[A,a]=[H.power_kw[C.index],H.curve],n=H.stores&&A&&(A>0?"charging":"discharging"),d=A?L.power(Math.abs(A)):L.text("off");M.push([L.text(n||(e?"was":"planned")),d]);let p=a?.values[C.index];if(a&&p!=null){let l=L.text(a.unit==="c"?"temperature":"level");M.push([l,L.reading(a.unit,p)])}a?.band&&a.banded?.[C.index]&&M.push([L.text("band"),L.band(...a.band)])}if(C.price!==null){let A=L.text(C.estimated?"estimated":"price");M.push([A,`${L.price(C.price)} ${L.priceUnit}`])}if(!H)return M.push([L.text("grid"),L.power(C.grid_kw)]),C.pv_kw&&M.push([L.text("solar"),L.power(C.pv_kw)]),{heading:r,lines:M};let t=H.runs.findLast(({start:A,end:a})=>A<C.end&&(a??V)>C.start+15),o=!e&&!H.runs.some(({start:A,planned:a})=>a&&A<C.end),i=t?.why??(o?H.why:void 0);return{heading:r,lines:M,reason:i&&L.why(i,V)}}function K7({heading:C,lines:H,reason:V}){return[C,...H.map(L=>L.join(" ")),V].filter(Boolean).join(", ")}var j7=x(()=>{"use strict"});function X7(C,H,V,L,M){let r=H.cellAt(L?.at??H.now),e=L?.row===C.id,t=r?H.cells.indexOf(r):0,o=r&&e?q7(r,C.load,H.now,V):void 0,i=p=>M(p&&{row:C.id,at:p.start}),A=p=>{let l=p.currentTarget.getBoundingClientRect().left;i(H.cellAt(H.x.invert(p.clientX-l)))},a=p=>{let l=t6[p.key];p.key==="Escape"&&M(),l!==void 0&&(p.preventDefault(),i(H.cells[Math.min(Math.max(t+l,0),H.cells.length-1)]))},[n,d]=r?[H.x(r.start),H.x(r.end)]:[0,0];return u`<div
    class="track"
    role="slider"
    tabindex="0"
    aria-label=${V.text("timeline",{name:C.name})}
    aria-valuemin="0"
    aria-valuemax=${H.cells.length-1}
    aria-valuenow=${e?t:0}
    aria-valuetext=${o?K7(o):m}
    @pointerdown=${A}
    @pointermove=${A}
    @pointerleave=${p=>p.pointerType==="mouse"&&M()}
    @pointercancel=${()=>M()}
    @focus=${()=>e||i(r)}
    @blur=${()=>e&&M()}
    @keydown=${a}
  >
    ${H.ticks.map(p=>u`<i class="tick" style="left:${H.x(p)}px"></i>`)}
    <svg height=${C.height} aria-hidden="true">${C.drawing}</svg>
    <i class="now" style="left:${H.x(H.now)}px"></i>
    ${L?u`<i class="cursor" style="left:${n}px;width:${d-n}px"></i>`:m}
    ${o?i6(o,n/H.width,!!C.load):m}
  </div>`}function i6({heading:C,lines:H,reason:V},L,M){let r=`left:${100*L}%;translate:${-100*L}% 0`;return u`<div class="tooltip ${M?"above":"below"}" role="tooltip" style=${r}>
    <b>${C}</b>
    ${H.map(([e,t])=>u`<div><span>${e}</span>${t}</div>`)}
    ${V?u`<p>${V}</p>`:m}
  </div>`}var t6,Y7=x(()=>{"use strict";V1();j7();t6={ArrowLeft:-1,ArrowRight:1,PageDown:-4,PageUp:4,Home:-1/0,End:1/0}});var V4={};r4(V4,{SlotwiseCard:()=>q});function a6(C,H,V){let L=H.cellAt(H.now)?.price??null,M=(r,e)=>u`<div>
      <dt>${V.text(r)}</dt>
      <dd>${e}</dd>
    </div>`;return u`<dl class="summary">
    ${M("price_now",L===null?"\u2013":u`${V.price(L)} <small>${V.priceUnit}</small>`)}
    ${M("next_day",C.cost===null?"\u2013":V.money(C.cost))}
    ${M("saved",V.money(C.savings))}
  </dl>`}function A6(C,H,V){let L=H.filter(M=>M.shortfall||M.status==="at_risk"||M.status==="fault").map(M=>M.name);return[C.failed&&V.text("stale"),!C.control&&V.text("control_off"),L.length>0&&V.text("attention",{names:L.join(", ")})].map(M=>M?u`<p class="alert" role="status">${M7}<span>${M}</span></p>`:m)}function J7(C,H){let V=C.x(C.now),L=Math.max(V,W2),M=r=>r>W2&&r<C.width-W2&&Math.abs(r-L)>2.5*W2;return u`${C.ticks.filter(r=>M(C.x(r))).map(r=>u`<span class=${H.minuteOfDay(r)?"":"day"} style="left:${C.x(r)}px"
            >${H.tick(r)}</span
          >`)}<span class="present" style="left:${L}px">${H.text("now")}</span>`}function C4(){}function H4(C){let H;return(...V)=>(H?.[0].every((L,M)=>L===V[M])||(H=[V,C(...V)]),H[1])}var o6,W2,q,L4=x(()=>{"use strict";V1();v3();s3();k3();P3();_0();e7();o7();n7();p7();c5();G7();z7();Y7();o6=10,W2=16,q=class extends U{constructor(){super(...arguments);this.config={type:""};this.width=0;this.feed=new R2(this);this.format=H4((...V)=>new F2(...V));this.axis=H4((V,L,M,r,e)=>{let t={back:M.past_hours??G1.past_hours,ahead:M.hours??G1.hours};return new P2(V.slots,L,t,r||1,e)});this.resizes=new ResizeObserver(([V])=>{requestAnimationFrame(()=>this.width=Math.floor(V?.contentRect.width??0))});this.measure=V=>{this.resizes.disconnect(),V&&this.resizes.observe(V)};this.commands={now:()=>this.feed.exactNow,call:(...V)=>this.hass.callService(...V).then(C4,C4),showDetails:V=>{let L={detail:{entityId:V},bubbles:!0,composed:!0};this.dispatchEvent(new CustomEvent("hass-more-info",L))}}}static{this.styles=Q7}static{this.getConfigForm=i7}static{this.getStubConfig=()=>({})}setConfig(V){t7(V),this.config=V}getCardSize(){return 5+(this.feed.plan?.order.length??3)}getGridOptions(){return{columns:"full",min_columns:9}}requestUpdate(...V){let[L,M]=V;L==="hass"&&(this.feed?.follow(),M?.locale===this.hass?.locale&&M?.config===this.hass?.config)||super.requestUpdate(...V)}willUpdate(V){V.has("config")&&(this.cursor=void 0)}render(){let{plan:V,texts:L,error:M}=this.feed,r=this.config.title;if(!this.hass||!V||!L)return u`<ha-card .header=${r}></ha-card>`;let e=this.format(this.hass.locale,this.hass.config,L),t=this.config.loads,o=V.order.map(i=>V.loads[i]).filter(i=>!t?.length||t.includes(i.device_id));return u`<ha-card .header=${r}>
      <div class="content">
        ${V.site?this.renderPlan(V.site,o,e):u`<p class="empty">${M??e.text(V.state)}</p>`}
      </div>
    </ha-card>`}renderPlan(V,L,M){let r=this.axis(V,this.feed.now,this.config,this.width,M);return u`
      ${a6(V,r,M)} ${A6(V,L,M)}
      <div class="row scale">
        <div class="track" ${O3(this.measure)}>${J7(r,M)}</div>
      </div>
      ${this.renderSite(V,r,M)}
      ${b3(L,e=>e.device_id,(e,t)=>u`
          ${t>0&&t%o6===0&&L.length-t>2?u`<div class="row scale"><div class="track">${J7(r,M)}</div></div>`:m}
          ${this.renderLoad(e,r,M)}
        `)}
      ${L.length?m:this.renderNoLoads(M)}
    `}renderSite(V,L,M){let r=A=>u`<span class="key ${A}">${M.text(A)}</span>`,e=(A,a,n)=>{let d=M.text(A),p=C5([L],n);return u`<div class="row site">
        <div class="label"><span class="name">${d}</span><span class="keys">${a}</span></div>
        ${this.renderTrack({id:A,name:d,height:E5,drawing:p},L,M)}
      </div>`},t=L.cells.some(A=>A.price!==null),o=u`<span class="key price"
        >${t?M.priceUnit:M.text("no_prices")}</span
      >
      ${t&&L.cells.some(A=>A.estimated)?r("estimated"):m}`,i=[r("grid"),L.cells.some(A=>A.pv_kw)?r("solar"):m];return u`
      ${this.config.hide_price?m:e("price",o,()=>N7(L,M))}
      ${this.config.hide_power?m:e("power",i,()=>W7(L,V,M))}
    `}renderLoad(V,L,M){let{device_id:r,name:e,curve:t,status:o}=V,i=this.opened===r,A=["at_risk","fault","overridden","manual"].includes(o),a=C5([L,V],()=>U7(L,V,M));return u`<div
      class="row load"
      data-kind=${V.kind}
      data-status=${o}
      ?data-running=${V.running}
    >
      <button
        class="label"
        aria-expanded=${i}
        @click=${()=>this.opened=i?void 0:r}
      >
        <span class="avatar">${V7(V.kind)}</span>
        <span class="words">
          <span class="heading">
            <span class="name">${e}</span>
            ${A?u`<span class="badge">${M.status(o)}</span>`:m}
            ${t&&t.now!==null?u`<span class="reading">${M.reading(t.unit,t.now)}</span>`:m}
          </span>
          <span class="why">${M.why(V.why,L.now)}</span>
          ${V.shortfall?u`<span class="why shortfall">${M.why(V.shortfall,L.now)}</span>`:m}
        </span>
        ${L7}
      </button>
      ${this.renderTrack({id:r,name:e,load:V,height:D5(V),drawing:a},L,M)}
      ${i?r7(V,M,this.commands):m}
    </div>`}renderTrack(V,L,M){return X7(V,L,M,this.cursor,r=>{(r?.row!==this.cursor?.row||r?.at!==this.cursor?.at)&&(this.cursor=r)})}renderNoLoads(V){let L=u`<a href="/config/integrations/integration/slotwise"
      >${V.text("add_load")}</a
    >`;return u`<p class="empty">
      ${V.text("no_loads")} ${this.hass?.user?.is_admin?L:m}
    </p>`}};A1([o2({attribute:!1})],q.prototype,"hass",2),A1([F1()],q.prototype,"config",2),A1([F1()],q.prototype,"width",2),A1([F1()],q.prototype,"cursor",2),A1([F1()],q.prototype,"opened",2)});var $5="slotwise-card";customElements.whenDefined("home-assistant").then(async()=>{let{SlotwiseCard:C}=await Promise.resolve().then(()=>(L4(),V4));customElements.get($5)||(customElements.define($5,C),(window.customCards??=[]).push({type:$5,name:"Slotwise",description:"The plan for your loads, with prices, reasons and savings.",preview:!0}))});
/*! Bundled license information:

@lit/reactive-element/css-tag.js:
  (**
   * @license
   * Copyright 2019 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

@lit/reactive-element/reactive-element.js:
lit-html/lit-html.js:
lit-element/lit-element.js:
@lit/reactive-element/decorators/custom-element.js:
@lit/reactive-element/decorators/property.js:
@lit/reactive-element/decorators/state.js:
@lit/reactive-element/decorators/event-options.js:
@lit/reactive-element/decorators/base.js:
@lit/reactive-element/decorators/query.js:
@lit/reactive-element/decorators/query-all.js:
@lit/reactive-element/decorators/query-async.js:
@lit/reactive-element/decorators/query-assigned-nodes.js:
lit-html/directive.js:
lit-html/async-directive.js:
lit-html/directives/repeat.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/is-server.js:
  (**
   * @license
   * Copyright 2022 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

@lit/reactive-element/decorators/query-assigned-elements.js:
lit-html/directives/keyed.js:
  (**
   * @license
   * Copyright 2021 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directives/guard.js:
  (**
   * @license
   * Copyright 2018 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/ref.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/
