// Built from card/src. Includes Lit (BSD-3), d3 (ISC) and MDI (Apache-2.0).
var l3=Object.defineProperty;var r9=Object.getOwnPropertyDescriptor;var x=(C,H,V)=>()=>{if(V)throw V[0];try{return C&&(H=C(C=0)),H}catch(L){throw V=[L],L}};var l2=(C,H)=>{for(var V in H)l3(C,V,{get:H[V],enumerable:!0})};var c=(C,H,V,L)=>{for(var M=L>1?void 0:L?r9(H,V):H,r=C.length-1,e;r>=0;r--)(e=C[r])&&(M=(L?e(H,V,M):e(M))||M);return L&&M&&l3(H,V,M),M};var x2,v2,a5,x3,D1,v3,W,s3,A5,n5=x(()=>{x2=globalThis,v2=x2.ShadowRoot&&(x2.ShadyCSS===void 0||x2.ShadyCSS.nativeShadow)&&"adoptedStyleSheets"in Document.prototype&&"replace"in CSSStyleSheet.prototype,a5=Symbol(),x3=new WeakMap,D1=class{constructor(H,V,L){if(this._$cssResult$=!0,L!==a5)throw Error("CSSResult is not constructable. Use `unsafeCSS` or `css` instead.");this.cssText=H,this.t=V}get styleSheet(){let H=this.o,V=this.t;if(v2&&H===void 0){let L=V!==void 0&&V.length===1;L&&(H=x3.get(V)),H===void 0&&((this.o=H=new CSSStyleSheet).replaceSync(this.cssText),L&&x3.set(V,H))}return H}toString(){return this.cssText}},v3=C=>new D1(typeof C=="string"?C:C+"",void 0,a5),W=(C,...H)=>{let V=C.length===1?C[0]:H.reduce((L,M,r)=>L+(e=>{if(e._$cssResult$===!0)return e.cssText;if(typeof e=="number")return e;throw Error("Value passed to 'css' function must be a 'css' function result: "+e+". Use 'unsafeCSS' to pass non-literal values, but take care to ensure page security.")})(M)+C[r+1],C[0]);return new D1(V,C,a5)},s3=(C,H)=>{if(v2)C.adoptedStyleSheets=H.map(V=>V instanceof CSSStyleSheet?V:V.styleSheet);else for(let V of H){let L=document.createElement("style"),M=x2.litNonce;M!==void 0&&L.setAttribute("nonce",M),L.textContent=V.cssText,C.appendChild(L)}},A5=v2?C=>C:C=>C instanceof CSSStyleSheet?(H=>{let V="";for(let L of H.cssRules)V+=L.cssText;return v3(V)})(C):C});var e9,t9,i9,o9,a9,A9,s2,u3,n9,d9,N1,I1,u2,Z3,j,W1=x(()=>{n5();n5();({is:e9,defineProperty:t9,getOwnPropertyDescriptor:i9,getOwnPropertyNames:o9,getOwnPropertySymbols:a9,getPrototypeOf:A9}=Object),s2=globalThis,u3=s2.trustedTypes,n9=u3?u3.emptyScript:"",d9=s2.reactiveElementPolyfillSupport,N1=(C,H)=>C,I1={toAttribute(C,H){switch(H){case Boolean:C=C?n9:null;break;case Object:case Array:C=C==null?C:JSON.stringify(C)}return C},fromAttribute(C,H){let V=C;switch(H){case Boolean:V=C!==null;break;case Number:V=C===null?null:Number(C);break;case Object:case Array:try{V=JSON.parse(C)}catch{V=null}}return V}},u2=(C,H)=>!e9(C,H),Z3={attribute:!0,type:String,converter:I1,reflect:!1,useDefault:!1,hasChanged:u2};Symbol.metadata??=Symbol("metadata"),s2.litPropertyMetadata??=new WeakMap;j=class extends HTMLElement{static addInitializer(H){this._$Ei(),(this.l??=[]).push(H)}static get observedAttributes(){return this.finalize(),this._$Eh&&[...this._$Eh.keys()]}static createProperty(H,V=Z3){if(V.state&&(V.attribute=!1),this._$Ei(),this.prototype.hasOwnProperty(H)&&((V=Object.create(V)).wrapped=!0),this.elementProperties.set(H,V),!V.noAccessor){let L=Symbol(),M=this.getPropertyDescriptor(H,L,V);M!==void 0&&t9(this.prototype,H,M)}}static getPropertyDescriptor(H,V,L){let{get:M,set:r}=i9(this.prototype,H)??{get(){return this[V]},set(e){this[V]=e}};return{get:M,set(e){let t=M?.call(this);r?.call(this,e),this.requestUpdate(H,t,L)},configurable:!0,enumerable:!0}}static getPropertyOptions(H){return this.elementProperties.get(H)??Z3}static _$Ei(){if(this.hasOwnProperty(N1("elementProperties")))return;let H=A9(this);H.finalize(),H.l!==void 0&&(this.l=[...H.l]),this.elementProperties=new Map(H.elementProperties)}static finalize(){if(this.hasOwnProperty(N1("finalized")))return;if(this.finalized=!0,this._$Ei(),this.hasOwnProperty(N1("properties"))){let V=this.properties,L=[...o9(V),...a9(V)];for(let M of L)this.createProperty(M,V[M])}let H=this[Symbol.metadata];if(H!==null){let V=litPropertyMetadata.get(H);if(V!==void 0)for(let[L,M]of V)this.elementProperties.set(L,M)}this._$Eh=new Map;for(let[V,L]of this.elementProperties){let M=this._$Eu(V,L);M!==void 0&&this._$Eh.set(M,V)}this.elementStyles=this.finalizeStyles(this.styles)}static finalizeStyles(H){let V=[];if(Array.isArray(H)){let L=new Set(H.flat(1/0).reverse());for(let M of L)V.unshift(A5(M))}else H!==void 0&&V.push(A5(H));return V}static _$Eu(H,V){let L=V.attribute;return L===!1?void 0:typeof L=="string"?L:typeof H=="string"?H.toLowerCase():void 0}constructor(){super(),this._$Ep=void 0,this.isUpdatePending=!1,this.hasUpdated=!1,this._$Em=null,this._$Ev()}_$Ev(){this._$ES=new Promise(H=>this.enableUpdating=H),this._$AL=new Map,this._$E_(),this.requestUpdate(),this.constructor.l?.forEach(H=>H(this))}addController(H){(this._$EO??=new Set).add(H),this.renderRoot!==void 0&&this.isConnected&&H.hostConnected?.()}removeController(H){this._$EO?.delete(H)}_$E_(){let H=new Map,V=this.constructor.elementProperties;for(let L of V.keys())this.hasOwnProperty(L)&&(H.set(L,this[L]),delete this[L]);H.size>0&&(this._$Ep=H)}createRenderRoot(){let H=this.shadowRoot??this.attachShadow(this.constructor.shadowRootOptions);return s3(H,this.constructor.elementStyles),H}connectedCallback(){this.renderRoot??=this.createRenderRoot(),this.enableUpdating(!0),this._$EO?.forEach(H=>H.hostConnected?.())}enableUpdating(H){}disconnectedCallback(){this._$EO?.forEach(H=>H.hostDisconnected?.())}attributeChangedCallback(H,V,L){this._$AK(H,L)}_$ET(H,V){let L=this.constructor.elementProperties.get(H),M=this.constructor._$Eu(H,L);if(M!==void 0&&L.reflect===!0){let r=(L.converter?.toAttribute!==void 0?L.converter:I1).toAttribute(V,L.type);this._$Em=H,r==null?this.removeAttribute(M):this.setAttribute(M,r),this._$Em=null}}_$AK(H,V){let L=this.constructor,M=L._$Eh.get(H);if(M!==void 0&&this._$Em!==M){let r=L.getPropertyOptions(M),e=typeof r.converter=="function"?{fromAttribute:r.converter}:r.converter?.fromAttribute!==void 0?r.converter:I1;this._$Em=M;let t=e.fromAttribute(V,r.type);this[M]=t??this._$Ej?.get(M)??t,this._$Em=null}}requestUpdate(H,V,L,M=!1,r){if(H!==void 0){let e=this.constructor;if(M===!1&&(r=this[H]),L??=e.getPropertyOptions(H),!((L.hasChanged??u2)(r,V)||L.useDefault&&L.reflect&&r===this._$Ej?.get(H)&&!this.hasAttribute(e._$Eu(H,L))))return;this.C(H,V,L)}this.isUpdatePending===!1&&(this._$ES=this._$EP())}C(H,V,{useDefault:L,reflect:M,wrapped:r},e){L&&!(this._$Ej??=new Map).has(H)&&(this._$Ej.set(H,e??V??this[H]),r!==!0||e!==void 0)||(this._$AL.has(H)||(this.hasUpdated||L||(V=void 0),this._$AL.set(H,V)),M===!0&&this._$Em!==H&&(this._$Eq??=new Set).add(H))}async _$EP(){this.isUpdatePending=!0;try{await this._$ES}catch(V){Promise.reject(V)}let H=this.scheduleUpdate();return H!=null&&await H,!this.isUpdatePending}scheduleUpdate(){return this.performUpdate()}performUpdate(){if(!this.isUpdatePending)return;if(!this.hasUpdated){if(this.renderRoot??=this.createRenderRoot(),this._$Ep){for(let[M,r]of this._$Ep)this[M]=r;this._$Ep=void 0}let L=this.constructor.elementProperties;if(L.size>0)for(let[M,r]of L){let{wrapped:e}=r,t=this[M];e!==!0||this._$AL.has(M)||t===void 0||this.C(M,void 0,r,t)}}let H=!1,V=this._$AL;try{H=this.shouldUpdate(V),H?(this.willUpdate(V),this._$EO?.forEach(L=>L.hostUpdate?.()),this.update(V)):this._$EM()}catch(L){throw H=!1,this._$EM(),L}H&&this._$AE(V)}willUpdate(H){}_$AE(H){this._$EO?.forEach(V=>V.hostUpdated?.()),this.hasUpdated||(this.hasUpdated=!0,this.firstUpdated(H)),this.updated(H)}_$EM(){this._$AL=new Map,this.isUpdatePending=!1}get updateComplete(){return this.getUpdateComplete()}getUpdateComplete(){return this._$ES}shouldUpdate(H){return!0}update(H){this._$Eq&&=this._$Eq.forEach(V=>this._$ET(V,this[V])),this._$EM()}updated(H){}firstUpdated(H){}};j.elementStyles=[],j.shadowRootOptions={mode:"open"},j[N1("elementProperties")]=new Map,j[N1("finalized")]=new Map,d9?.({ReactiveElement:j}),(s2.reactiveElementVersions??=[]).push("2.1.2")});function b3(C,H){if(!x5(C)||!C.hasOwnProperty("raw"))throw Error("invalid template strings array");return S3!==void 0?S3.createHTML(H):H}function A1(C,H,V=C,L){if(H===y)return H;let M=L!==void 0?V._$Co?.[L]:V._$Cl,r=Q1(H)?void 0:H._$litDirective$;return M?.constructor!==r&&(M?._$AO?.(!1),r===void 0?M=void 0:(M=new r(C),M._$AT(C,V,L)),L!==void 0?(V._$Co??=[])[L]=M:V._$Cl=M),M!==void 0&&(H=A1(C,M._$AS(C,H.values),M,L)),H}var p5,c3,Z2,S3,m5,X,l5,p9,a1,G1,Q1,x5,k3,d5,U1,h3,f3,i1,g3,O3,w3,v5,m,b,_8,y,l,y3,o1,P3,z1,c2,S1,n1,S2,h2,f2,g2,T3,m9,B3,U=x(()=>{p5=globalThis,c3=C=>C,Z2=p5.trustedTypes,S3=Z2?Z2.createPolicy("lit-html",{createHTML:C=>C}):void 0,m5="$lit$",X=`lit$${Math.random().toFixed(9).slice(2)}$`,l5="?"+X,p9=`<${l5}>`,a1=document,G1=()=>a1.createComment(""),Q1=C=>C===null||typeof C!="object"&&typeof C!="function",x5=Array.isArray,k3=C=>x5(C)||typeof C?.[Symbol.iterator]=="function",d5=`[ 	
\f\r]`,U1=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,h3=/-->/g,f3=/>/g,i1=RegExp(`>|${d5}(?:([^\\s"'>=/]+)(${d5}*=${d5}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),g3=/'/g,O3=/"/g,w3=/^(?:script|style|textarea|title)$/i,v5=C=>(H,...V)=>({_$litType$:C,strings:H,values:V}),m=v5(1),b=v5(2),_8=v5(3),y=Symbol.for("lit-noChange"),l=Symbol.for("lit-nothing"),y3=new WeakMap,o1=a1.createTreeWalker(a1,129);P3=(C,H)=>{let V=C.length-1,L=[],M,r=H===2?"<svg>":H===3?"<math>":"",e=U1;for(let t=0;t<V;t++){let i=C[t],o,A,a=-1,n=0;for(;n<i.length&&(e.lastIndex=n,A=e.exec(i),A!==null);)n=e.lastIndex,e===U1?A[1]==="!--"?e=h3:A[1]!==void 0?e=f3:A[2]!==void 0?(w3.test(A[2])&&(M=RegExp("</"+A[2],"g")),e=i1):A[3]!==void 0&&(e=i1):e===i1?A[0]===">"?(e=M??U1,a=-1):A[1]===void 0?a=-2:(a=e.lastIndex-A[2].length,o=A[1],e=A[3]===void 0?i1:A[3]==='"'?O3:g3):e===O3||e===g3?e=i1:e===h3||e===f3?e=U1:(e=i1,M=void 0);let d=e===i1&&C[t+1].startsWith("/>")?" ":"";r+=e===U1?i+p9:a>=0?(L.push(o),i.slice(0,a)+m5+i.slice(a)+X+d):i+X+(a===-2?t:d)}return[b3(C,r+(C[V]||"<?>")+(H===2?"</svg>":H===3?"</math>":"")),L]},z1=class C{constructor({strings:H,_$litType$:V},L){let M;this.parts=[];let r=0,e=0,t=H.length-1,i=this.parts,[o,A]=P3(H,V);if(this.el=C.createElement(o,L),o1.currentNode=this.el.content,V===2||V===3){let a=this.el.content.firstChild;a.replaceWith(...a.childNodes)}for(;(M=o1.nextNode())!==null&&i.length<t;){if(M.nodeType===1){if(M.hasAttributes())for(let a of M.getAttributeNames())if(a.endsWith(m5)){let n=A[e++],d=M.getAttribute(a).split(X),p=/([.?@])?(.*)/.exec(n);i.push({type:1,index:r,name:p[2],strings:d,ctor:p[1]==="."?S2:p[1]==="?"?h2:p[1]==="@"?f2:n1}),M.removeAttribute(a)}else a.startsWith(X)&&(i.push({type:6,index:r}),M.removeAttribute(a));if(w3.test(M.tagName)){let a=M.textContent.split(X),n=a.length-1;if(n>0){M.textContent=Z2?Z2.emptyScript:"";for(let d=0;d<n;d++)M.append(a[d],G1()),o1.nextNode(),i.push({type:2,index:++r});M.append(a[n],G1())}}}else if(M.nodeType===8)if(M.data===l5)i.push({type:2,index:r});else{let a=-1;for(;(a=M.data.indexOf(X,a+1))!==-1;)i.push({type:7,index:r}),a+=X.length-1}r++}}static createElement(H,V){let L=a1.createElement("template");return L.innerHTML=H,L}};c2=class{constructor(H,V){this._$AV=[],this._$AN=void 0,this._$AD=H,this._$AM=V}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(H){let{el:{content:V},parts:L}=this._$AD,M=(H?.creationScope??a1).importNode(V,!0);o1.currentNode=M;let r=o1.nextNode(),e=0,t=0,i=L[0];for(;i!==void 0;){if(e===i.index){let o;i.type===2?o=new S1(r,r.nextSibling,this,H):i.type===1?o=new i.ctor(r,i.name,i.strings,this,H):i.type===6&&(o=new g2(r,this,H)),this._$AV.push(o),i=L[++t]}e!==i?.index&&(r=o1.nextNode(),e++)}return o1.currentNode=a1,M}p(H){let V=0;for(let L of this._$AV)L!==void 0&&(L.strings!==void 0?(L._$AI(H,L,V),V+=L.strings.length-2):L._$AI(H[V])),V++}},S1=class C{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(H,V,L,M){this.type=2,this._$AH=l,this._$AN=void 0,this._$AA=H,this._$AB=V,this._$AM=L,this.options=M,this._$Cv=M?.isConnected??!0}get parentNode(){let H=this._$AA.parentNode,V=this._$AM;return V!==void 0&&H?.nodeType===11&&(H=V.parentNode),H}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(H,V=this){H=A1(this,H,V),Q1(H)?H===l||H==null||H===""?(this._$AH!==l&&this._$AR(),this._$AH=l):H!==this._$AH&&H!==y&&this._(H):H._$litType$!==void 0?this.$(H):H.nodeType!==void 0?this.T(H):k3(H)?this.k(H):this._(H)}O(H){return this._$AA.parentNode.insertBefore(H,this._$AB)}T(H){this._$AH!==H&&(this._$AR(),this._$AH=this.O(H))}_(H){this._$AH!==l&&Q1(this._$AH)?this._$AA.nextSibling.data=H:this.T(a1.createTextNode(H)),this._$AH=H}$(H){let{values:V,_$litType$:L}=H,M=typeof L=="number"?this._$AC(H):(L.el===void 0&&(L.el=z1.createElement(b3(L.h,L.h[0]),this.options)),L);if(this._$AH?._$AD===M)this._$AH.p(V);else{let r=new c2(M,this),e=r.u(this.options);r.p(V),this.T(e),this._$AH=r}}_$AC(H){let V=y3.get(H.strings);return V===void 0&&y3.set(H.strings,V=new z1(H)),V}k(H){x5(this._$AH)||(this._$AH=[],this._$AR());let V=this._$AH,L,M=0;for(let r of H)M===V.length?V.push(L=new C(this.O(G1()),this.O(G1()),this,this.options)):L=V[M],L._$AI(r),M++;M<V.length&&(this._$AR(L&&L._$AB.nextSibling,M),V.length=M)}_$AR(H=this._$AA.nextSibling,V){for(this._$AP?.(!1,!0,V);H!==this._$AB;){let L=c3(H).nextSibling;c3(H).remove(),H=L}}setConnected(H){this._$AM===void 0&&(this._$Cv=H,this._$AP?.(H))}},n1=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(H,V,L,M,r){this.type=1,this._$AH=l,this._$AN=void 0,this.element=H,this.name=V,this._$AM=M,this.options=r,L.length>2||L[0]!==""||L[1]!==""?(this._$AH=Array(L.length-1).fill(new String),this.strings=L):this._$AH=l}_$AI(H,V=this,L,M){let r=this.strings,e=!1;if(r===void 0)H=A1(this,H,V,0),e=!Q1(H)||H!==this._$AH&&H!==y,e&&(this._$AH=H);else{let t=H,i,o;for(H=r[0],i=0;i<r.length-1;i++)o=A1(this,t[L+i],V,i),o===y&&(o=this._$AH[i]),e||=!Q1(o)||o!==this._$AH[i],o===l?H=l:H!==l&&(H+=(o??"")+r[i+1]),this._$AH[i]=o}e&&!M&&this.j(H)}j(H){H===l?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,H??"")}},S2=class extends n1{constructor(){super(...arguments),this.type=3}j(H){this.element[this.name]=H===l?void 0:H}},h2=class extends n1{constructor(){super(...arguments),this.type=4}j(H){this.element.toggleAttribute(this.name,!!H&&H!==l)}},f2=class extends n1{constructor(H,V,L,M,r){super(H,V,L,M,r),this.type=5}_$AI(H,V=this){if((H=A1(this,H,V,0)??l)===y)return;let L=this._$AH,M=H===l&&L!==l||H.capture!==L.capture||H.once!==L.once||H.passive!==L.passive,r=H!==l&&(L===l||M);M&&this.element.removeEventListener(this.name,this,L),r&&this.element.addEventListener(this.name,this,H),this._$AH=H}handleEvent(H){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,H):this._$AH.handleEvent(H)}},g2=class{constructor(H,V,L){this.element=H,this.type=6,this._$AN=void 0,this._$AM=V,this.options=L}get _$AU(){return this._$AM._$AU}_$AI(H){A1(this,H)}},T3={M:m5,P:X,A:l5,C:1,L:P3,R:c2,D:k3,V:A1,I:S1,H:n1,N:h2,U:f2,B:S2,F:g2},m9=p5.litHtmlPolyfillSupport;m9?.(z1,S1),(p5.litHtmlVersions??=[]).push("3.3.3");B3=(C,H,V)=>{let L=V?.renderBefore??H,M=L._$litPart$;if(M===void 0){let r=V?.renderBefore??null;L._$litPart$=M=new S1(H.insertBefore(G1(),r),r,void 0,V??{})}return M._$AI(C),M}});var s5,F,l9,_3=x(()=>{W1();W1();U();U();s5=globalThis,F=class extends j{constructor(){super(...arguments),this.renderOptions={host:this},this._$Do=void 0}createRenderRoot(){let H=super.createRenderRoot();return this.renderOptions.renderBefore??=H.firstChild,H}update(H){let V=this.render();this.hasUpdated||(this.renderOptions.isConnected=this.isConnected),super.update(H),this._$Do=B3(V,this.renderRoot,this.renderOptions)}connectedCallback(){super.connectedCallback(),this._$Do?.setConnected(!0)}disconnectedCallback(){super.disconnectedCallback(),this._$Do?.setConnected(!1)}render(){return y}};F._$litElement$=!0,F.finalized=!0,s5.litElementHydrateSupport?.({LitElement:F});l9=s5.litElementPolyfillSupport;l9?.({LitElement:F});(s5.litElementVersions??=[]).push("4.2.2")});var R3=x(()=>{});var T=x(()=>{W1();U();_3();R3()});var F3=x(()=>{});function B(C){return(H,V)=>typeof V=="object"?v9(C,H,V):((L,M,r)=>{let e=M.hasOwnProperty(r);return M.constructor.createProperty(r,L),e?Object.getOwnPropertyDescriptor(M,r):void 0})(C,H,V)}var x9,v9,u5=x(()=>{W1();x9={attribute:!0,type:String,converter:I1,reflect:!1,hasChanged:u2},v9=(C=x9,H,V)=>{let{kind:L,metadata:M}=V,r=globalThis.litPropertyMetadata.get(M);if(r===void 0&&globalThis.litPropertyMetadata.set(M,r=new Map),L==="setter"&&((C=Object.create(C)).wrapped=!0),r.set(V.name,C),L==="accessor"){let{name:e}=V;return{set(t){let i=H.get.call(this);H.set.call(this,t),this.requestUpdate(e,i,C,!0,t)},init(t){return t!==void 0&&this.C(e,void 0,C,t),t}}}if(L==="setter"){let{name:e}=V;return function(t){let i=this[e];H.call(this,t),this.requestUpdate(e,i,C,!0,t)}}throw Error("Unsupported decorator location: "+L)}});function O(C){return B({...C,state:!0,attribute:!1})}var E3=x(()=>{u5();});var $3=x(()=>{});var d1,h1=x(()=>{d1=(C,H,V)=>(V.configurable=!0,V.enumerable=!0,Reflect.decorate&&typeof H!="object"&&Object.defineProperty(C,H,V),V)});function D3(C,H){return(V,L,M)=>{let r=e=>e.renderRoot?.querySelector(C)??null;if(H){let{get:e,set:t}=typeof L=="object"?V:M??(()=>{let i=Symbol();return{get(){return this[i]},set(o){this[i]=o}}})();return d1(V,L,{get(){let i=e.call(this);return i===void 0&&(i=r(this),(i!==null||this.hasUpdated)&&t.call(this,i)),i}})}return d1(V,L,{get(){return r(this)}})}}var N3=x(()=>{h1();});var I3=x(()=>{h1();});var W3=x(()=>{h1();});var U3=x(()=>{h1();});var G3=x(()=>{h1();});var q1=x(()=>{F3();u5();E3();$3();N3();I3();W3();U3();G3()});var O2,$,G,C1=x(()=>{O2={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},$=C=>(...H)=>({_$litDirective$:C,values:H}),G=class{constructor(H){}get _$AU(){return this._$AM._$AU}_$AT(H,V,L){this._$Ct=H,this._$AM=V,this._$Ci=L}_$AS(H,V){return this.update(H,V)}update(H,V){return this.render(...V)}}});var s9,K1,Q3=x(()=>{U();C1();s9={},K1=$(class extends G{constructor(){super(...arguments),this.ot=s9}render(C,H){return H()}update(C,[H,V]){if(Array.isArray(H)){if(Array.isArray(this.ot)&&this.ot.length===H.length&&H.every((L,M)=>L===this.ot[M]))return y}else if(this.ot===H)return y;return this.ot=Array.isArray(H)?Array.from(H):H,this.render(H,V)}})});var Z5=x(()=>{Q3()});var u9,z3,K3,j3,q3,f1,H1,Z9,y2,X3,k2,j1=x(()=>{U();({I:u9}=T3),z3=C=>C,K3=C=>C===null||typeof C!="object"&&typeof C!="function",j3=C=>C.strings===void 0,q3=()=>document.createComment(""),f1=(C,H,V)=>{let L=C._$AA.parentNode,M=H===void 0?C._$AB:H._$AA;if(V===void 0){let r=L.insertBefore(q3(),M),e=L.insertBefore(q3(),M);V=new u9(r,e,C,C.options)}else{let r=V._$AB.nextSibling,e=V._$AM,t=e!==C;if(t){let i;V._$AQ?.(C),V._$AM=C,V._$AP!==void 0&&(i=C._$AU)!==e._$AU&&V._$AP(i)}if(r!==M||t){let i=V._$AA;for(;i!==r;){let o=z3(i).nextSibling;z3(L).insertBefore(i,M),i=o}}}return V},H1=(C,H,V=C)=>(C._$AI(H,V),C),Z9={},y2=(C,H=Z9)=>C._$AH=H,X3=C=>C._$AH,k2=C=>{C._$AR(),C._$AA.remove()}});function c9(C){this._$AN!==void 0?(w2(this),this._$AM=C,Y3(this)):this._$AM=C}function S9(C,H=!1,V=0){let L=this._$AH,M=this._$AN;if(M!==void 0&&M.size!==0)if(H)if(Array.isArray(L))for(let r=V;r<L.length;r++)X1(L[r],!1),w2(L[r]);else L!=null&&(X1(L,!1),w2(L));else X1(this,C)}var X1,w2,Y3,h9,g1,c5=x(()=>{j1();C1();C1();X1=(C,H)=>{let V=C._$AN;if(V===void 0)return!1;for(let L of V)L._$AO?.(H,!1),X1(L,H);return!0},w2=C=>{let H,V;do{if((H=C._$AM)===void 0)break;V=H._$AN,V.delete(C),C=H}while(V?.size===0)},Y3=C=>{for(let H;H=C._$AM;C=H){let V=H._$AN;if(V===void 0)H._$AN=V=new Set;else if(V.has(C))break;V.add(C),h9(H)}};h9=C=>{C.type==O2.CHILD&&(C._$AP??=S9,C._$AQ??=c9)},g1=class extends G{constructor(){super(...arguments),this._$AN=void 0}_$AT(H,V,L){super._$AT(H,V,L),Y3(this),this.isConnected=H._$AU}_$AO(H,V=!0){H!==this.isConnected&&(this.isConnected=H,H?this.reconnected?.():this.disconnected?.()),V&&(X1(this,H),w2(this))}setValue(H){if(j3(this._$Ct))this._$Ct._$AI(H,this);else{let V=[...this._$Ct._$AH];V[this._$Ci]=H,this._$Ct._$AI(V,this,0)}}disconnected(){}reconnected(){}}});var S5,J3,C0=x(()=>{U();c5();C1();S5=new WeakMap,J3=$(class extends g1{render(C){return l}update(C,[H]){let V=H!==this.G;return V&&this.rt(void 0),(V||this.lt!==this.ct)&&(this.G=H,this.ht=C.options?.host,this.rt(this.ct=C.element)),l}rt(C){if(this.G!==void 0)if(this.isConnected||(C=void 0),typeof this.G=="function"){let H=this.ht??globalThis,V=S5.get(H);V===void 0&&(V=new WeakMap,S5.set(H,V)),V.get(this.G)!==void 0&&this.G.call(this.ht,void 0),V.set(this.G,C),C!==void 0&&this.G.call(this.ht,C)}else this.G.value=C}get lt(){return typeof this.G=="function"?S5.get(this.ht??globalThis)?.get(this.G):this.G?.value}disconnected(){this.lt===this.ct&&this.rt(void 0)}reconnected(){this.rt(this.ct)}})});var H0=x(()=>{C0()});var V0,L0,M0=x(()=>{U();C1();j1();V0=(C,H,V)=>{let L=new Map;for(let M=H;M<=V;M++)L.set(C[M],M);return L},L0=$(class extends G{constructor(C){if(super(C),C.type!==O2.CHILD)throw Error("repeat() can only be used in text expressions")}dt(C,H,V){let L;V===void 0?V=H:H!==void 0&&(L=H);let M=[],r=[],e=0;for(let t of C)M[e]=L?L(t,e):e,r[e]=V(t,e),e++;return{values:r,keys:M}}render(C,H,V){return this.dt(C,H,V).values}update(C,[H,V,L]){let M=X3(C),{values:r,keys:e}=this.dt(H,V,L);if(!Array.isArray(M))return this.ut=e,r;let t=this.ut??=[],i=[],o,A,a=0,n=M.length-1,d=0,p=r.length-1;for(;a<=n&&d<=p;)if(M[a]===null)a++;else if(M[n]===null)n--;else if(t[a]===e[d])i[d]=H1(M[a],r[d]),a++,d++;else if(t[n]===e[p])i[p]=H1(M[n],r[p]),n--,p--;else if(t[a]===e[p])i[p]=H1(M[a],r[p]),f1(C,i[p+1],M[a]),a++,p--;else if(t[n]===e[d])i[d]=H1(M[n],r[d]),f1(C,M[a],M[n]),n--,d++;else if(o===void 0&&(o=V0(e,d,p),A=V0(t,a,n)),o.has(t[a]))if(o.has(t[n])){let v=A.get(e[d]),Z=v!==void 0?M[v]:null;if(Z===null){let s=f1(C,M[a]);H1(s,r[d]),i[d]=s}else i[d]=H1(Z,r[d]),f1(C,M[a],Z),M[v]=null;d++}else k2(M[n]),n--;else k2(M[a]),a++;for(;d<=p;){let v=f1(C,i[p+1]);H1(v,r[d]),i[d++]=v}for(;a<=n;){let v=M[a++];v!==null&&k2(v)}return this.ut=e,y2(C,i),y}})});var r0=x(()=>{M0()});function Y1(C,H){return C==null||H==null?NaN:C<H?-1:C>H?1:C>=H?0:NaN}function f9(C,H){return C==null||H==null?NaN:H<C?-1:H>C?1:H>=C?0:NaN}function e0(C){let H,V,L;C.length!==2?(H=Y1,V=(t,i)=>Y1(C(t),i),L=(t,i)=>C(t)-i):(H=C===Y1||C===f9?C:g9,V=C,L=C);function M(t,i,o=0,A=t.length){if(o<A){if(H(i,i)!==0)return A;do{let a=o+A>>>1;V(t[a],i)<0?o=a+1:A=a}while(o<A)}return o}function r(t,i,o=0,A=t.length){if(o<A){if(H(i,i)!==0)return A;do{let a=o+A>>>1;V(t[a],i)<=0?o=a+1:A=a}while(o<A)}return o}function e(t,i,o=0,A=t.length){let a=M(t,i,o,A-1);return a>o&&L(t[a-1],i)>-L(t[a],i)?a-1:a}return{left:M,center:e,right:r}}function g9(){return 0}function O9(C){return C===null?NaN:+C}function o0(C){return function(H,V,L=V){if(!((V=+V)>=0))throw new RangeError("invalid rx");if(!((L=+L)>=0))throw new RangeError("invalid ry");let{data:M,width:r,height:e}=H;if(!((r=Math.floor(r))>=0))throw new RangeError("invalid width");if(!((e=Math.floor(e!==void 0?e:M.length/r))>=0))throw new RangeError("invalid height");if(!r||!e||!V&&!L)return H;let t=V&&C(V),i=L&&C(L),o=M.slice();return t&&i?(O1(t,o,M,r,e),O1(t,M,o,r,e),O1(t,o,M,r,e),y1(i,M,o,r,e),y1(i,o,M,r,e),y1(i,M,o,r,e)):t?(O1(t,M,o,r,e),O1(t,o,M,r,e),O1(t,M,o,r,e)):i&&(y1(i,M,o,r,e),y1(i,o,M,r,e),y1(i,M,o,r,e)),H}}function O1(C,H,V,L,M){for(let r=0,e=L*M;r<e;)C(H,V,r,r+=L,1)}function y1(C,H,V,L,M){for(let r=0,e=L*M;r<L;++r)C(H,V,r,r+e,L)}function y9(C){let H=a0(C);return(V,L,M,r,e)=>{M<<=2,r<<=2,e<<=2,H(V,L,M+0,r+0,e),H(V,L,M+1,r+1,e),H(V,L,M+2,r+2,e),H(V,L,M+3,r+3,e)}}function a0(C){let H=Math.floor(C);if(H===C)return k9(C);let V=C-H,L=2*C+1;return(M,r,e,t,i)=>{if(!((t-=i)>=e))return;let o=H*r[e],A=i*H,a=A+i;for(let n=e,d=e+A;n<d;n+=i)o+=r[Math.min(t,n)];for(let n=e,d=t;n<=d;n+=i)o+=r[Math.min(t,n+A)],M[n]=(o+V*(r[Math.max(e,n-a)]+r[Math.min(t,n+a)]))/L,o-=r[Math.max(e,n-A)]}}function k9(C){let H=2*C+1;return(V,L,M,r,e)=>{if(!((r-=e)>=M))return;let t=C*L[M],i=e*C;for(let o=M,A=M+i;o<A;o+=e)t+=L[Math.min(r,o)];for(let o=M,A=r;o<=A;o+=e)t+=L[Math.min(r,o+i)],V[o]=t/H,t-=L[Math.max(M,o-i)]}}function b2(C,H,V){let L=(H-C)/Math.max(0,V),M=Math.floor(Math.log10(L)),r=L/Math.pow(10,M),e=r>=b9?10:r>=P9?5:r>=T9?2:1,t,i,o;return M<0?(o=Math.pow(10,-M)/e,t=Math.round(C*o),i=Math.round(H*o),t/o<C&&++t,i/o>H&&--i,o=-o):(o=Math.pow(10,M)*e,t=Math.round(C/o),i=Math.round(H/o),t*o<C&&++t,i*o>H&&--i),i<t&&.5<=V&&V<2?b2(C,H,V*2):[t,i,o]}function A0(C,H,V){if(H=+H,C=+C,V=+V,!(V>0))return[];if(C===H)return[C];let L=H<C,[M,r,e]=L?b2(H,C,V):b2(C,H,V);if(!(r>=M))return[];let t=r-M+1,i=new Array(t);if(L)if(e<0)for(let o=0;o<t;++o)i[o]=(r-o)/-e;else for(let o=0;o<t;++o)i[o]=(r-o)*e;else if(e<0)for(let o=0;o<t;++o)i[o]=(M+o)/-e;else for(let o=0;o<t;++o)i[o]=(M+o)*e;return i}function P2(C,H,V){return H=+H,C=+C,V=+V,b2(C,H,V)[2]}function n0(C,H,V){H=+H,C=+C,V=+V;let L=H<C,M=L?P2(H,C,V):P2(C,H,V);return(L?-1:1)*(M<0?1/-M:M)}function B9(C){return function(V,L=0,M=V.length){let r=M-(L=+L);for(;r;){let e=C()*r--|0,t=V[r+L];V[r+L]=V[e+L],V[e+L]=t}return V}}var t0,i0,qC,KC,jC,XC,w9,YC,b9,P9,T9,JC,d0=x(()=>{t0=e0(Y1),i0=t0.right,qC=t0.left,KC=e0(O9).center,jC=o0(a0),XC=o0(y9);w9=Array.prototype,YC=w9.slice,b9=Math.sqrt(50),P9=Math.sqrt(10),T9=Math.sqrt(2);JC=B9(Math.random)});function P1(C,H,V){C.prototype=H.prototype=V,V.constructor=C}function H2(C,H){var V=Object.create(C.prototype);for(var L in H)V[L]=H[L];return V}function V1(){}function m0(){return this.rgb().formatHex()}function I9(){return this.rgb().formatHex8()}function W9(){return f0(this).formatHsl()}function l0(){return this.rgb().formatRgb()}function T1(C){var H,V;return C=(C+"").trim().toLowerCase(),(H=_9.exec(C))?(V=H[1].length,H=parseInt(H[1],16),V===6?x0(H):V===3?new f(H>>8&15|H>>4&240,H>>4&15|H&240,(H&15)<<4|H&15,1):V===8?T2(H>>24&255,H>>16&255,H>>8&255,(H&255)/255):V===4?T2(H>>12&15|H>>8&240,H>>8&15|H>>4&240,H>>4&15|H&240,((H&15)<<4|H&15)/255):null):(H=R9.exec(C))?new f(H[1],H[2],H[3],1):(H=F9.exec(C))?new f(H[1]*255/100,H[2]*255/100,H[3]*255/100,1):(H=E9.exec(C))?T2(H[1],H[2],H[3],H[4]):(H=$9.exec(C))?T2(H[1]*255/100,H[2]*255/100,H[3]*255/100,H[4]):(H=D9.exec(C))?u0(H[1],H[2]/100,H[3]/100,1):(H=N9.exec(C))?u0(H[1],H[2]/100,H[3]/100,H[4]):p0.hasOwnProperty(C)?x0(p0[C]):C==="transparent"?new f(NaN,NaN,NaN,0):null}function x0(C){return new f(C>>16&255,C>>8&255,C&255,1)}function T2(C,H,V,L){return L<=0&&(C=H=V=NaN),new f(C,H,V,L)}function k5(C){return C instanceof V1||(C=T1(C)),C?(C=C.rgb(),new f(C.r,C.g,C.b,C.opacity)):new f}function V2(C,H,V,L){return arguments.length===1?k5(C):new f(C,H,V,L??1)}function f(C,H,V,L){this.r=+C,this.g=+H,this.b=+V,this.opacity=+L}function v0(){return`#${p1(this.r)}${p1(this.g)}${p1(this.b)}`}function U9(){return`#${p1(this.r)}${p1(this.g)}${p1(this.b)}${p1((isNaN(this.opacity)?1:this.opacity)*255)}`}function s0(){let C=_2(this.opacity);return`${C===1?"rgb(":"rgba("}${m1(this.r)}, ${m1(this.g)}, ${m1(this.b)}${C===1?")":`, ${C})`}`}function _2(C){return isNaN(C)?1:Math.max(0,Math.min(1,C))}function m1(C){return Math.max(0,Math.min(255,Math.round(C)||0))}function p1(C){return C=m1(C),(C<16?"0":"")+C.toString(16)}function u0(C,H,V,L){return L<=0?C=H=V=NaN:V<=0||V>=1?C=H=NaN:H<=0&&(C=NaN),new D(C,H,V,L)}function f0(C){if(C instanceof D)return new D(C.h,C.s,C.l,C.opacity);if(C instanceof V1||(C=T1(C)),!C)return new D;if(C instanceof D)return C;C=C.rgb();var H=C.r/255,V=C.g/255,L=C.b/255,M=Math.min(H,V,L),r=Math.max(H,V,L),e=NaN,t=r-M,i=(r+M)/2;return t?(H===r?e=(V-L)/t+(V<L)*6:V===r?e=(L-H)/t+2:e=(H-V)/t+4,t/=i<.5?r+M:2-r-M,e*=60):t=i>0&&i<1?0:e,new D(e,t,i,C.opacity)}function F2(C,H,V,L){return arguments.length===1?f0(C):new D(C,H,V,L??1)}function D(C,H,V,L){this.h=+C,this.s=+H,this.l=+V,this.opacity=+L}function Z0(C){return C=(C||0)%360,C<0?C+360:C}function B2(C){return Math.max(0,Math.min(1,C||0))}function h5(C,H,V){return(C<60?H+(V-H)*C/60:C<180?V:C<240?H+(V-H)*(240-C)/60:H)*255}function T0(C){if(C instanceof z)return new z(C.l,C.a,C.b,C.opacity);if(C instanceof Y)return _0(C);C instanceof f||(C=k5(C));var H=y5(C.r),V=y5(C.g),L=y5(C.b),M=f5((.2225045*H+.7168786*V+.0606169*L)/k0),r,e;return H===V&&V===L?r=e=M:(r=f5((.4360747*H+.3850649*V+.1430804*L)/y0),e=f5((.0139322*H+.0971045*V+.7141733*L)/w0)),new z(116*M-16,500*(r-M),200*(M-e),C.opacity)}function B0(C,H,V,L){return arguments.length===1?T0(C):new z(C,H,V,L??1)}function z(C,H,V,L){this.l=+C,this.a=+H,this.b=+V,this.opacity=+L}function f5(C){return C>G9?Math.pow(C,1/3):C/P0+b0}function g5(C){return C>w1?C*C*C:P0*(C-b0)}function O5(C){return 255*(C<=.0031308?12.92*C:1.055*Math.pow(C,1/2.4)-.055)}function y5(C){return(C/=255)<=.04045?C/12.92:Math.pow((C+.055)/1.055,2.4)}function Q9(C){if(C instanceof Y)return new Y(C.h,C.c,C.l,C.opacity);if(C instanceof z||(C=T0(C)),C.a===0&&C.b===0)return new Y(NaN,0<C.l&&C.l<100?0:NaN,C.l,C.opacity);var H=Math.atan2(C.b,C.a)*O0;return new Y(H<0?H+360:H,Math.sqrt(C.a*C.a+C.b*C.b),C.l,C.opacity)}function E2(C,H,V,L){return arguments.length===1?Q9(C):new Y(C,H,V,L??1)}function Y(C,H,V,L){this.h=+C,this.c=+H,this.l=+V,this.opacity=+L}function _0(C){if(isNaN(C.h))return new z(C.l,0,0,C.opacity);var H=C.h*g0;return new z(C.l,Math.cos(H)*C.c,Math.sin(H)*C.c,C.opacity)}function z9(C){if(C instanceof l1)return new l1(C.h,C.s,C.l,C.opacity);C instanceof f||(C=k5(C));var H=C.r/255,V=C.g/255,L=C.b/255,M=(h0*L+c0*H-S0*V)/(h0+c0-S0),r=L-M,e=(C2*(V-M)-b5*r)/$2,t=Math.sqrt(e*e+r*r)/(C2*M*(1-M)),i=t?Math.atan2(e,r)*O0-120:NaN;return new l1(i<0?i+360:i,t,M,C.opacity)}function D2(C,H,V,L){return arguments.length===1?z9(C):new l1(C,H,V,L??1)}function l1(C,H,V,L){this.h=+C,this.s=+H,this.l=+V,this.opacity=+L}var x1,b1,k1,J1,Q,_9,R9,F9,E9,$9,D9,N9,p0,g0,O0,R2,y0,k0,w0,b0,w1,P0,G9,R0,w5,b5,$2,C2,c0,S0,h0,F0=x(()=>{x1=.7,b1=1/x1,k1="\\s*([+-]?\\d+)\\s*",J1="\\s*([+-]?(?:\\d*\\.)?\\d+(?:[eE][+-]?\\d+)?)\\s*",Q="\\s*([+-]?(?:\\d*\\.)?\\d+(?:[eE][+-]?\\d+)?)%\\s*",_9=/^#([0-9a-f]{3,8})$/,R9=new RegExp(`^rgb\\(${k1},${k1},${k1}\\)$`),F9=new RegExp(`^rgb\\(${Q},${Q},${Q}\\)$`),E9=new RegExp(`^rgba\\(${k1},${k1},${k1},${J1}\\)$`),$9=new RegExp(`^rgba\\(${Q},${Q},${Q},${J1}\\)$`),D9=new RegExp(`^hsl\\(${J1},${Q},${Q}\\)$`),N9=new RegExp(`^hsla\\(${J1},${Q},${Q},${J1}\\)$`),p0={aliceblue:15792383,antiquewhite:16444375,aqua:65535,aquamarine:8388564,azure:15794175,beige:16119260,bisque:16770244,black:0,blanchedalmond:16772045,blue:255,blueviolet:9055202,brown:10824234,burlywood:14596231,cadetblue:6266528,chartreuse:8388352,chocolate:13789470,coral:16744272,cornflowerblue:6591981,cornsilk:16775388,crimson:14423100,cyan:65535,darkblue:139,darkcyan:35723,darkgoldenrod:12092939,darkgray:11119017,darkgreen:25600,darkgrey:11119017,darkkhaki:12433259,darkmagenta:9109643,darkolivegreen:5597999,darkorange:16747520,darkorchid:10040012,darkred:9109504,darksalmon:15308410,darkseagreen:9419919,darkslateblue:4734347,darkslategray:3100495,darkslategrey:3100495,darkturquoise:52945,darkviolet:9699539,deeppink:16716947,deepskyblue:49151,dimgray:6908265,dimgrey:6908265,dodgerblue:2003199,firebrick:11674146,floralwhite:16775920,forestgreen:2263842,fuchsia:16711935,gainsboro:14474460,ghostwhite:16316671,gold:16766720,goldenrod:14329120,gray:8421504,green:32768,greenyellow:11403055,grey:8421504,honeydew:15794160,hotpink:16738740,indianred:13458524,indigo:4915330,ivory:16777200,khaki:15787660,lavender:15132410,lavenderblush:16773365,lawngreen:8190976,lemonchiffon:16775885,lightblue:11393254,lightcoral:15761536,lightcyan:14745599,lightgoldenrodyellow:16448210,lightgray:13882323,lightgreen:9498256,lightgrey:13882323,lightpink:16758465,lightsalmon:16752762,lightseagreen:2142890,lightskyblue:8900346,lightslategray:7833753,lightslategrey:7833753,lightsteelblue:11584734,lightyellow:16777184,lime:65280,limegreen:3329330,linen:16445670,magenta:16711935,maroon:8388608,mediumaquamarine:6737322,mediumblue:205,mediumorchid:12211667,mediumpurple:9662683,mediumseagreen:3978097,mediumslateblue:8087790,mediumspringgreen:64154,mediumturquoise:4772300,mediumvioletred:13047173,midnightblue:1644912,mintcream:16121850,mistyrose:16770273,moccasin:16770229,navajowhite:16768685,navy:128,oldlace:16643558,olive:8421376,olivedrab:7048739,orange:16753920,orangered:16729344,orchid:14315734,palegoldenrod:15657130,palegreen:10025880,paleturquoise:11529966,palevioletred:14381203,papayawhip:16773077,peachpuff:16767673,peru:13468991,pink:16761035,plum:14524637,powderblue:11591910,purple:8388736,rebeccapurple:6697881,red:16711680,rosybrown:12357519,royalblue:4286945,saddlebrown:9127187,salmon:16416882,sandybrown:16032864,seagreen:3050327,seashell:16774638,sienna:10506797,silver:12632256,skyblue:8900331,slateblue:6970061,slategray:7372944,slategrey:7372944,snow:16775930,springgreen:65407,steelblue:4620980,tan:13808780,teal:32896,thistle:14204888,tomato:16737095,turquoise:4251856,violet:15631086,wheat:16113331,white:16777215,whitesmoke:16119285,yellow:16776960,yellowgreen:10145074};P1(V1,T1,{copy(C){return Object.assign(new this.constructor,this,C)},displayable(){return this.rgb().displayable()},hex:m0,formatHex:m0,formatHex8:I9,formatHsl:W9,formatRgb:l0,toString:l0});P1(f,V2,H2(V1,{brighter(C){return C=C==null?b1:Math.pow(b1,C),new f(this.r*C,this.g*C,this.b*C,this.opacity)},darker(C){return C=C==null?x1:Math.pow(x1,C),new f(this.r*C,this.g*C,this.b*C,this.opacity)},rgb(){return this},clamp(){return new f(m1(this.r),m1(this.g),m1(this.b),_2(this.opacity))},displayable(){return-.5<=this.r&&this.r<255.5&&-.5<=this.g&&this.g<255.5&&-.5<=this.b&&this.b<255.5&&0<=this.opacity&&this.opacity<=1},hex:v0,formatHex:v0,formatHex8:U9,formatRgb:s0,toString:s0}));P1(D,F2,H2(V1,{brighter(C){return C=C==null?b1:Math.pow(b1,C),new D(this.h,this.s,this.l*C,this.opacity)},darker(C){return C=C==null?x1:Math.pow(x1,C),new D(this.h,this.s,this.l*C,this.opacity)},rgb(){var C=this.h%360+(this.h<0)*360,H=isNaN(C)||isNaN(this.s)?0:this.s,V=this.l,L=V+(V<.5?V:1-V)*H,M=2*V-L;return new f(h5(C>=240?C-240:C+120,M,L),h5(C,M,L),h5(C<120?C+240:C-120,M,L),this.opacity)},clamp(){return new D(Z0(this.h),B2(this.s),B2(this.l),_2(this.opacity))},displayable(){return(0<=this.s&&this.s<=1||isNaN(this.s))&&0<=this.l&&this.l<=1&&0<=this.opacity&&this.opacity<=1},formatHsl(){let C=_2(this.opacity);return`${C===1?"hsl(":"hsla("}${Z0(this.h)}, ${B2(this.s)*100}%, ${B2(this.l)*100}%${C===1?")":`, ${C})`}`}}));g0=Math.PI/180,O0=180/Math.PI,R2=18,y0=.96422,k0=1,w0=.82521,b0=4/29,w1=6/29,P0=3*w1*w1,G9=w1*w1*w1;P1(z,B0,H2(V1,{brighter(C){return new z(this.l+R2*(C??1),this.a,this.b,this.opacity)},darker(C){return new z(this.l-R2*(C??1),this.a,this.b,this.opacity)},rgb(){var C=(this.l+16)/116,H=isNaN(this.a)?C:C+this.a/500,V=isNaN(this.b)?C:C-this.b/200;return H=y0*g5(H),C=k0*g5(C),V=w0*g5(V),new f(O5(3.1338561*H-1.6168667*C-.4906146*V),O5(-.9787684*H+1.9161415*C+.033454*V),O5(.0719453*H-.2289914*C+1.4052427*V),this.opacity)}}));P1(Y,E2,H2(V1,{brighter(C){return new Y(this.h,this.c,this.l+R2*(C??1),this.opacity)},darker(C){return new Y(this.h,this.c,this.l-R2*(C??1),this.opacity)},rgb(){return _0(this).rgb()}}));R0=-.14861,w5=1.78277,b5=-.29227,$2=-.90649,C2=1.97294,c0=C2*$2,S0=C2*w5,h0=w5*b5-$2*R0;P1(l1,D2,H2(V1,{brighter(C){return C=C==null?b1:Math.pow(b1,C),new l1(this.h,this.s,this.l*C,this.opacity)},darker(C){return C=C==null?x1:Math.pow(x1,C),new l1(this.h,this.s,this.l*C,this.opacity)},rgb(){var C=isNaN(this.h)?0:(this.h+120)*g0,H=+this.l,V=isNaN(this.s)?0:this.s*H*(1-H),L=Math.cos(C),M=Math.sin(C);return new f(255*(H+V*(R0*L+w5*M)),255*(H+V*(b5*L+$2*M)),255*(H+V*(C2*L)),this.opacity)}}))});function N0(C,H,V,L,M){var r=C*C,e=r*C;return((1-3*C+3*r-e)*H+(4-6*r+3*e)*V+(1+3*C+3*r-3*e)*L+e*M)/6}function q9(C){var H=C.length-1;return function(V){var L=V<=0?V=0:V>=1?(V=1,H-1):Math.floor(V*H),M=C[L],r=C[L+1],e=L>0?C[L-1]:2*M-r,t=L<H-1?C[L+2]:2*r-M;return N0((V-L/H)*H,e,M,r,t)}}function K9(C){var H=C.length;return function(V){var L=Math.floor(((V%=1)<0?++V:V)*H),M=C[(L+H-1)%H],r=C[L%H],e=C[(L+1)%H],t=C[(L+2)%H];return N0((V-L/H)*H,M,r,e,t)}}function I0(C,H){return function(V){return C+V*H}}function j9(C,H,V){return C=Math.pow(C,V),H=Math.pow(H,V)-C,V=1/V,function(L){return Math.pow(C+L*H,V)}}function _5(C,H){var V=H-C;return V?I0(C,V>180||V<-180?V-360*Math.round(V/360):V):I2(isNaN(C)?H:C)}function X9(C){return(C=+C)==1?P:function(H,V){return V-H?j9(H,V,C):I2(isNaN(H)?V:H)}}function P(C,H){var V=H-C;return V?I0(C,V):I2(isNaN(C)?H:C)}function W0(C){return function(H){var V=H.length,L=new Array(V),M=new Array(V),r=new Array(V),e,t;for(e=0;e<V;++e)t=V2(H[e]),L[e]=t.r||0,M[e]=t.g||0,r[e]=t.b||0;return L=C(L),M=C(M),r=C(r),t.opacity=1,function(i){return t.r=L(i),t.g=M(i),t.b=r(i),t+""}}}function Y9(C,H){H||(H=[]);var V=C?Math.min(H.length,C.length):0,L=H.slice(),M;return function(r){for(M=0;M<V;++M)L[M]=C[M]*(1-r)+H[M]*r;return L}}function J9(C){return ArrayBuffer.isView(C)&&!(C instanceof DataView)}function C6(C,H){var V=H?H.length:0,L=C?Math.min(V,C.length):0,M=new Array(L),r=new Array(V),e;for(e=0;e<L;++e)M[e]=W2(C[e],H[e]);for(;e<V;++e)r[e]=H[e];return function(t){for(e=0;e<L;++e)r[e]=M[e](t);return r}}function H6(C,H){var V=new Date;return C=+C,H=+H,function(L){return V.setTime(C*(1-L)+H*L),V}}function N(C,H){return C=+C,H=+H,function(V){return C*(1-V)+H*V}}function V6(C,H){var V={},L={},M;(C===null||typeof C!="object")&&(C={}),(H===null||typeof H!="object")&&(H={});for(M in H)M in C?V[M]=W2(C[M],H[M]):L[M]=H[M];return function(r){for(M in V)L[M]=V[M](r);return L}}function L6(C){return function(){return C}}function M6(C){return function(H){return C(H)+""}}function r6(C,H){var V=T5.lastIndex=P5.lastIndex=0,L,M,r,e=-1,t=[],i=[];for(C=C+"",H=H+"";(L=T5.exec(C))&&(M=P5.exec(H));)(r=M.index)>V&&(r=H.slice(V,r),t[e]?t[e]+=r:t[++e]=r),(L=L[0])===(M=M[0])?t[e]?t[e]+=M:t[++e]=M:(t[++e]=null,i.push({i:e,x:N(L,M)})),V=P5.lastIndex;return V<H.length&&(r=H.slice(V),t[e]?t[e]+=r:t[++e]=r),t.length<2?i[0]?M6(i[0].x):L6(H):(H=i.length,function(o){for(var A=0,a;A<H;++A)t[(a=i[A]).i]=a.x(o);return t.join("")})}function W2(C,H){var V=typeof H,L;return H==null||V==="boolean"?I2(H):(V==="number"?N:V==="string"?(L=T1(H))?(H=L,E0):r6:H instanceof T1?E0:H instanceof Date?H6:J9(H)?Y9:Array.isArray(H)?C6:typeof H.valueOf!="function"&&typeof H.toString!="function"||isNaN(H)?V6:N)(C,H)}function U0(C,H){return C=+C,H=+H,function(V){return Math.round(C*(1-V)+H*V)}}function G0(C,H,V,L,M,r){var e,t,i;return(e=Math.sqrt(C*C+H*H))&&(C/=e,H/=e),(i=C*V+H*L)&&(V-=C*i,L-=H*i),(t=Math.sqrt(V*V+L*L))&&(V/=t,L/=t,i/=t),C*L<H*V&&(C=-C,H=-H,i=-i,e=-e),{translateX:M,translateY:r,rotate:Math.atan2(H,C)*$0,skewX:Math.atan(i)*$0,scaleX:e,scaleY:t}}function e6(C){let H=new(typeof DOMMatrix=="function"?DOMMatrix:WebKitCSSMatrix)(C+"");return H.isIdentity?B5:G0(H.a,H.b,H.c,H.d,H.e,H.f)}function t6(C){return C==null||(N2||(N2=document.createElementNS("http://www.w3.org/2000/svg","g")),N2.setAttribute("transform",C),!(C=N2.transform.baseVal.consolidate()))?B5:(C=C.matrix,G0(C.a,C.b,C.c,C.d,C.e,C.f))}function Q0(C,H,V,L){function M(o){return o.length?o.pop()+" ":""}function r(o,A,a,n,d,p){if(o!==a||A!==n){var v=d.push("translate(",null,H,null,V);p.push({i:v-4,x:N(o,a)},{i:v-2,x:N(A,n)})}else(a||n)&&d.push("translate("+a+H+n+V)}function e(o,A,a,n){o!==A?(o-A>180?A+=360:A-o>180&&(o+=360),n.push({i:a.push(M(a)+"rotate(",null,L)-2,x:N(o,A)})):A&&a.push(M(a)+"rotate("+A+L)}function t(o,A,a,n){o!==A?n.push({i:a.push(M(a)+"skewX(",null,L)-2,x:N(o,A)}):A&&a.push(M(a)+"skewX("+A+L)}function i(o,A,a,n,d,p){if(o!==a||A!==n){var v=d.push(M(d)+"scale(",null,",",null,")");p.push({i:v-4,x:N(o,a)},{i:v-2,x:N(A,n)})}else(a!==1||n!==1)&&d.push(M(d)+"scale("+a+","+n+")")}return function(o,A){var a=[],n=[];return o=C(o),A=C(A),r(o.translateX,o.translateY,A.translateX,A.translateY,a,n),e(o.rotate,A.rotate,a,n),t(o.skewX,A.skewX,a,n),i(o.scaleX,o.scaleY,A.scaleX,A.scaleY,a,n),o=A=null,function(d){for(var p=-1,v=n.length,Z;++p<v;)a[(Z=n[p]).i]=Z.x(d);return a.join("")}}}function D0(C){return((C=Math.exp(C))+1/C)/2}function o6(C){return((C=Math.exp(C))-1/C)/2}function a6(C){return((C=Math.exp(2*C))-1)/(C+1)}function z0(C){return function(H,V){var L=C((H=F2(H)).h,(V=F2(V)).h),M=P(H.s,V.s),r=P(H.l,V.l),e=P(H.opacity,V.opacity);return function(t){return H.h=L(t),H.s=M(t),H.l=r(t),H.opacity=e(t),H+""}}}function q0(C){return function(H,V){var L=C((H=E2(H)).h,(V=E2(V)).h),M=P(H.c,V.c),r=P(H.l,V.l),e=P(H.opacity,V.opacity);return function(t){return H.h=L(t),H.c=M(t),H.l=r(t),H.opacity=e(t),H+""}}}function K0(C){return(function H(V){V=+V;function L(M,r){var e=C((M=D2(M)).h,(r=D2(r)).h),t=P(M.s,r.s),i=P(M.l,r.l),o=P(M.opacity,r.opacity);return function(A){return M.h=e(A),M.s=t(A),M.l=i(Math.pow(A,V)),M.opacity=o(A),M+""}}return L.gamma=H,L})(1)}var I2,E0,LH,MH,T5,P5,$0,B5,N2,rH,eH,i6,tH,iH,oH,aH,AH,nH,dH,j0=x(()=>{F0();I2=C=>()=>C;E0=(function C(H){var V=X9(H);function L(M,r){var e=V((M=V2(M)).r,(r=V2(r)).r),t=V(M.g,r.g),i=V(M.b,r.b),o=P(M.opacity,r.opacity);return function(A){return M.r=e(A),M.g=t(A),M.b=i(A),M.opacity=o(A),M+""}}return L.gamma=C,L})(1);LH=W0(q9),MH=W0(K9);T5=/[-+]?(?:\d+\.?\d*|\.?\d+)(?:[eE][-+]?\d+)?/g,P5=new RegExp(T5.source,"g");$0=180/Math.PI,B5={translateX:0,translateY:0,rotate:0,skewX:0,scaleX:1,scaleY:1};rH=Q0(e6,"px, ","px)","deg)"),eH=Q0(t6,", ",")",")"),i6=1e-12;tH=(function C(H,V,L){function M(r,e){var t=r[0],i=r[1],o=r[2],A=e[0],a=e[1],n=e[2],d=A-t,p=a-i,v=d*d+p*p,Z,s;if(v<i6)s=Math.log(n/o)/H,Z=function(e1){return[t+e1*d,i+e1*p,o*Math.exp(H*e1*s)]};else{var S=Math.sqrt(v),k=(n*n-o*o+L*v)/(2*o*V*S),h=(n*n-o*o-L*v)/(2*n*V*S),E=Math.log(Math.sqrt(k*k+1)-k),w=Math.log(Math.sqrt(h*h+1)-h);s=(w-E)/H,Z=function(e1){var A2=e1*s,$1=D0(E),n2=o/(V*S)*($1*a6(H*A2+E)-o6(E));return[t+n2*d,i+n2*p,o*$1/D0(H*A2+E)]}}return Z.duration=Math.abs(s)*1e3*H/Math.SQRT2,Z}return M.rho=function(r){var e=Math.max(.001,+r),t=e*e,i=t*t;return C(e,t,i)},M})(Math.SQRT2,2,4);iH=z0(_5),oH=z0(P);aH=q0(_5),AH=q0(P);nH=K0(_5),dH=K0(P)});function A6(C){return Math.abs(C=Math.round(C))>=1e21?C.toLocaleString("en").replace(/,/g,""):C.toString(10)}function G2(C,H){if(!isFinite(C)||C===0)return null;var V=(C=H?C.toExponential(H-1):C.toExponential()).indexOf("e"),L=C.slice(0,V);return[L.length>1?L[0]+L.slice(2):L,+C.slice(V+1)]}function B1(C){return C=G2(Math.abs(C)),C?C[1]:NaN}function n6(C,H){return function(V,L){for(var M=V.length,r=[],e=0,t=C[0],i=0;M>0&&t>0&&(i+t+1>L&&(t=Math.max(1,L-i)),r.push(V.substring(M-=t,M+t)),!((i+=t+1)>L));)t=C[e=(e+1)%C.length];return r.reverse().join(H)}}function d6(C){return function(H){return H.replace(/[0-9]/g,function(V){return C[+V]})}}function L2(C){if(!(H=p6.exec(C)))throw new Error("invalid format: "+C);var H;return new R5({fill:H[1],align:H[2],sign:H[3],symbol:H[4],zero:H[5],width:H[6],comma:H[7],precision:H[8]&&H[8].slice(1),trim:H[9],type:H[10]})}function R5(C){this.fill=C.fill===void 0?" ":C.fill+"",this.align=C.align===void 0?">":C.align+"",this.sign=C.sign===void 0?"-":C.sign+"",this.symbol=C.symbol===void 0?"":C.symbol+"",this.zero=!!C.zero,this.width=C.width===void 0?void 0:+C.width,this.comma=!!C.comma,this.precision=C.precision===void 0?void 0:+C.precision,this.trim=!!C.trim,this.type=C.type===void 0?"":C.type+""}function m6(C){C:for(var H=C.length,V=1,L=-1,M;V<H;++V)switch(C[V]){case".":L=M=V;break;case"0":L===0&&(L=V),M=V;break;default:if(!+C[V])break C;L>0&&(L=0);break}return L>0?C.slice(0,L)+C.slice(M+1):C}function l6(C,H){var V=G2(C,H);if(!V)return Q2=void 0,C.toPrecision(H);var L=V[0],M=V[1],r=M-(Q2=Math.max(-8,Math.min(8,Math.floor(M/3)))*3)+1,e=L.length;return r===e?L:r>e?L+new Array(r-e+1).join("0"):r>0?L.slice(0,r)+"."+L.slice(r):"0."+new Array(1-r).join("0")+G2(C,Math.max(0,H+r-1))[0]}function X0(C,H){var V=G2(C,H);if(!V)return C+"";var L=V[0],M=V[1];return M<0?"0."+new Array(-M).join("0")+L:L.length>M+1?L.slice(0,M+1)+"."+L.slice(M+1):L+new Array(M-L.length+2).join("0")}function J0(C){return C}function x6(C){var H=C.grouping===void 0||C.thousands===void 0?J0:n6(C7.call(C.grouping,Number),C.thousands+""),V=C.currency===void 0?"":C.currency[0]+"",L=C.currency===void 0?"":C.currency[1]+"",M=C.decimal===void 0?".":C.decimal+"",r=C.numerals===void 0?J0:d6(C7.call(C.numerals,String)),e=C.percent===void 0?"%":C.percent+"",t=C.minus===void 0?"\u2212":C.minus+"",i=C.nan===void 0?"NaN":C.nan+"";function o(a,n){a=L2(a);var d=a.fill,p=a.align,v=a.sign,Z=a.symbol,s=a.zero,S=a.width,k=a.comma,h=a.precision,E=a.trim,w=a.type;w==="n"?(k=!0,w="g"):Y0[w]||(h===void 0&&(h=12),E=!0,w="g"),(s||d==="0"&&p==="=")&&(s=!0,d="0",p="=");var e1=(n&&n.prefix!==void 0?n.prefix:"")+(Z==="$"?V:Z==="#"&&/[boxX]/.test(w)?"0"+w.toLowerCase():""),A2=(Z==="$"?L:/[%p]/.test(w)?e:"")+(n&&n.suffix!==void 0?n.suffix:""),$1=Y0[w],n2=/[defgprs%]/.test(w);h=h===void 0?6:/[gprs]/.test(w)?Math.max(1,Math.min(21,h)):Math.max(0,Math.min(20,h));function p3(u){var t1=e1,R=A2,c1,m3,d2;if(w==="c")R=$1(u)+R,u="";else{u=+u;var p2=u<0||1/u<0;if(u=isNaN(u)?i:$1(Math.abs(u),h),E&&(u=m6(u)),p2&&+u==0&&v!=="+"&&(p2=!1),t1=(p2?v==="("?v:t:v==="-"||v==="("?"":v)+t1,R=(w==="s"&&!isNaN(u)&&Q2!==void 0?H7[8+Q2/3]:"")+R+(p2&&v==="("?")":""),n2){for(c1=-1,m3=u.length;++c1<m3;)if(d2=u.charCodeAt(c1),48>d2||d2>57){R=(d2===46?M+u.slice(c1+1):u.slice(c1))+R,u=u.slice(0,c1);break}}}k&&!s&&(u=H(u,1/0));var m2=t1.length+u.length+R.length,K=m2<S?new Array(S-m2+1).join(d):"";switch(k&&s&&(u=H(K+u,K.length?S-R.length:1/0),K=""),p){case"<":u=t1+u+R+K;break;case"=":u=t1+K+u+R;break;case"^":u=K.slice(0,m2=K.length>>1)+t1+u+R+K.slice(m2);break;default:u=K+t1+u+R;break}return r(u)}return p3.toString=function(){return a+""},p3}function A(a,n){var d=Math.max(-8,Math.min(8,Math.floor(B1(n)/3)))*3,p=Math.pow(10,-d),v=o((a=L2(a),a.type="f",a),{suffix:H7[8+d/3]});return function(Z){return v(p*Z)}}return{format:o,formatPrefix:A}}function v6(C){return U2=x6(C),F5=U2.format,E5=U2.formatPrefix,U2}function V7(C){return Math.max(0,-B1(Math.abs(C)))}function L7(C,H){return Math.max(0,Math.max(-8,Math.min(8,Math.floor(B1(H)/3)))*3-B1(Math.abs(C)))}function M7(C,H){return C=Math.abs(C),H=Math.abs(H)-C,Math.max(0,B1(H)-B1(C))+1}var p6,Q2,Y0,C7,H7,U2,F5,E5,r7=x(()=>{p6=/^(?:(.)?([<>=^]))?([+\-( ])?([$#])?(0)?(\d+)?(,)?(\.\d+)?(~)?([a-z%])?$/i;L2.prototype=R5.prototype;R5.prototype.toString=function(){return this.fill+this.align+this.sign+this.symbol+(this.zero?"0":"")+(this.width===void 0?"":Math.max(1,this.width|0))+(this.comma?",":"")+(this.precision===void 0?"":"."+Math.max(0,this.precision|0))+(this.trim?"~":"")+this.type};Y0={"%":(C,H)=>(C*100).toFixed(H),b:C=>Math.round(C).toString(2),c:C=>C+"",d:A6,e:(C,H)=>C.toExponential(H),f:(C,H)=>C.toFixed(H),g:(C,H)=>C.toPrecision(H),o:C=>Math.round(C).toString(8),p:(C,H)=>X0(C*100,H),r:X0,s:l6,X:C=>Math.round(C).toString(16).toUpperCase(),x:C=>Math.round(C).toString(16)};C7=Array.prototype.map,H7=["y","z","a","f","p","n","\xB5","m","","k","M","G","T","P","E","Z","Y"];v6({thousands:",",grouping:[3],currency:["$",""]})});function s6(C,H){switch(arguments.length){case 0:break;case 1:this.range(C);break;default:this.range(H).domain(C);break}return this}function u6(C){return function(){return C}}function Z6(C){return+C}function _1(C){return C}function $5(C,H){return(H-=C=+C)?function(V){return(V-C)/H}:u6(isNaN(H)?NaN:.5)}function c6(C,H){var V;return C>H&&(V=C,C=H,H=V),function(L){return Math.max(C,Math.min(H,L))}}function S6(C,H,V){var L=C[0],M=C[1],r=H[0],e=H[1];return M<L?(L=$5(M,L),r=V(e,r)):(L=$5(L,M),r=V(r,e)),function(t){return r(L(t))}}function h6(C,H,V){var L=Math.min(C.length,H.length)-1,M=new Array(L),r=new Array(L),e=-1;for(C[L]<C[0]&&(C=C.slice().reverse(),H=H.slice().reverse());++e<L;)M[e]=$5(C[e],C[e+1]),r[e]=V(H[e],H[e+1]);return function(t){var i=i0(C,t,1,L)-1;return r[i](M[i](t))}}function f6(C,H){return H.domain(C.domain()).range(C.range()).interpolate(C.interpolate()).clamp(C.clamp()).unknown(C.unknown())}function g6(){var C=e7,H=e7,V=W2,L,M,r,e=_1,t,i,o;function A(){var n=Math.min(C.length,H.length);return e!==_1&&(e=c6(C[0],C[n-1])),t=n>2?h6:S6,i=o=null,a}function a(n){return n==null||isNaN(n=+n)?r:(i||(i=t(C.map(L),H,V)))(L(e(n)))}return a.invert=function(n){return e(M((o||(o=t(H,C.map(L),N)))(n)))},a.domain=function(n){return arguments.length?(C=Array.from(n,Z6),A()):C.slice()},a.range=function(n){return arguments.length?(H=Array.from(n),A()):H.slice()},a.rangeRound=function(n){return H=Array.from(n),V=U0,A()},a.clamp=function(n){return arguments.length?(e=n?!0:_1,A()):e!==_1},a.interpolate=function(n){return arguments.length?(V=n,A()):V},a.unknown=function(n){return arguments.length?(r=n,a):r},function(n,d){return L=n,M=d,A()}}function O6(){return g6()(_1,_1)}function y6(C,H,V,L){var M=n0(C,H,V),r;switch(L=L2(L??",f"),L.type){case"s":{var e=Math.max(Math.abs(C),Math.abs(H));return L.precision==null&&!isNaN(r=L7(M,e))&&(L.precision=r),E5(L,e)}case"":case"e":case"g":case"p":case"r":{L.precision==null&&!isNaN(r=M7(M,Math.max(Math.abs(C),Math.abs(H))))&&(L.precision=r-(L.type==="e"));break}case"f":case"%":{L.precision==null&&!isNaN(r=V7(M))&&(L.precision=r-(L.type==="%")*2);break}}return F5(L)}function k6(C){var H=C.domain;return C.ticks=function(V){var L=H();return A0(L[0],L[L.length-1],V??10)},C.tickFormat=function(V,L){var M=H();return y6(M[0],M[M.length-1],V??10,L)},C.nice=function(V){V==null&&(V=10);var L=H(),M=0,r=L.length-1,e=L[M],t=L[r],i,o,A=10;for(t<e&&(o=e,e=t,t=o,o=M,M=r,r=o);A-- >0;){if(o=P2(e,t,V),o===i)return L[M]=e,L[r]=t,H(L);if(o>0)e=Math.floor(e/o)*o,t=Math.ceil(t/o)*o;else if(o<0)e=Math.ceil(e*o)/o,t=Math.floor(t*o)/o;else break;i=o}return C},C}function R1(){var C=O6();return C.copy=function(){return f6(C,R1())},s6.apply(C,arguments),k6(C)}var e7,D5=x(()=>{d0();j0();r7();e7=[0,1]});var N5,w6,b6,z2,t7=x(()=>{"use strict";D5();N5=900,w6=52,b6=[1,2,3,4,6,12,24],z2=class{constructor(H,V,L,M,r){this.now=V;this.width=M;this.ticks=[];this.start=Math.max(V-L.back*3600,Math.min(H[0]?.start??V,V)),this.end=Math.max(Math.min(V+L.ahead*3600,H.at(-1)?.end??V),V+3600),this.x=R1([this.start,this.end],[0,M]).clamp(!0),this.cells=H.map((i,o)=>({...i,index:o})).filter(i=>i.end>this.start&&i.start<this.end);let e=(this.end-this.start)/3600*w6/M,t=60*(b6.find(i=>i>=e)??24);for(let i=Math.ceil(this.start/N5)*N5;i<this.end;i+=N5)r.minuteOfDay(i)%t===0&&this.ticks.push(i)}cellAt(H){return this.cells.find(V=>V.end>H)??this.cells.at(-1)}stretches(H){let V=[];for(let L of this.cells.filter(H)){let M=V.at(-1);M?.at(-1)?.end===L.start?M.push(L):V.push([L])}return V}}});var i7,o7,a7,q2,A7,n7,d7,p7,m7,l7,x7,v7,s7,u7,Z7,c7,S7,h7,f7,g7,O7,I5,y7,v1=x(()=>{i7="M12,2L1,21H23M12,6L19.53,19H4.47M11,10V14H13V10M11,16V18H13V16",o7="M3,2H6V5H3V2M6,7H9V10H6V7M8,2H11V5H8V2M17,11L12,6H15V2H19V6H22L17,11M7.5,22C6.72,22 6.04,21.55 5.71,20.9V20.9L3.1,13.44L3,13A1,1 0 0,1 4,12H20A1,1 0 0,1 21,13L20.96,13.29L18.29,20.9C17.96,21.55 17.28,22 16.5,22H7.5M7.61,20H16.39L18.57,14H5.42L7.61,20Z",a7="M18.92 2C18.72 1.42 18.16 1 17.5 1H6.5C5.84 1 5.29 1.42 5.08 2L3 8V16C3 16.55 3.45 17 4 17H5C5.55 17 6 16.55 6 16V15H18V16C18 16.55 18.45 17 19 17H20C20.55 17 21 16.55 21 16V8L18.92 2M6.5 12C5.67 12 5 11.33 5 10.5S5.67 9 6.5 9 8 9.67 8 10.5 7.33 12 6.5 12M17.5 12C16.67 12 16 11.33 16 10.5S16.67 9 17.5 9 19 9.67 19 10.5 18.33 12 17.5 12M5 7L6.5 2.5H17.5L19 7H5M7 20H11V18L17 21H13V23L7 20Z",q2="M21,7L9,19L3.5,13.5L4.91,12.09L9,16.17L19.59,5.59L21,7Z",A7="M7.41,8.58L12,13.17L16.59,8.58L18,10L12,16L6,10L7.41,8.58Z",n7="M19,6.41L17.59,5L12,10.59L6.41,5L5,6.41L10.59,12L5,17.59L6.41,19L12,13.41L17.59,19L19,17.59L13.41,12L19,6.41Z",d7="M12,15.5A3.5,3.5 0 0,1 8.5,12A3.5,3.5 0 0,1 12,8.5A3.5,3.5 0 0,1 15.5,12A3.5,3.5 0 0,1 12,15.5M19.43,12.97C19.47,12.65 19.5,12.33 19.5,12C19.5,11.67 19.47,11.34 19.43,11L21.54,9.37C21.73,9.22 21.78,8.95 21.66,8.73L19.66,5.27C19.54,5.05 19.27,4.96 19.05,5.05L16.56,6.05C16.04,5.66 15.5,5.32 14.87,5.07L14.5,2.42C14.46,2.18 14.25,2 14,2H10C9.75,2 9.54,2.18 9.5,2.42L9.13,5.07C8.5,5.32 7.96,5.66 7.44,6.05L4.95,5.05C4.73,4.96 4.46,5.05 4.34,5.27L2.34,8.73C2.21,8.95 2.27,9.22 2.46,9.37L4.57,11C4.53,11.34 4.5,11.67 4.5,12C4.5,12.33 4.53,12.65 4.57,12.97L2.46,14.63C2.27,14.78 2.21,15.05 2.34,15.27L4.34,18.73C4.46,18.95 4.73,19.03 4.95,18.95L7.44,17.94C7.96,18.34 8.5,18.68 9.13,18.93L9.5,21.58C9.54,21.82 9.75,22 10,22H14C14.25,22 14.46,21.82 14.5,21.58L14.87,18.93C15.5,18.67 16.04,18.34 16.56,17.94L19.05,18.95C19.27,19.03 19.54,18.95 19.66,18.73L21.66,15.27C21.78,15.05 21.73,14.78 21.54,14.63L19.43,12.97Z",p7="M18,2H6A2,2 0 0,0 4,4V20A2,2 0 0,0 6,22H18A2,2 0 0,0 20,20V4A2,2 0 0,0 18,2M10,4A1,1 0 0,1 11,5A1,1 0 0,1 10,6A1,1 0 0,1 9,5A1,1 0 0,1 10,4M7,4A1,1 0 0,1 8,5A1,1 0 0,1 7,6A1,1 0 0,1 6,5A1,1 0 0,1 7,4M18,20H6V8H18V20M14.67,15.33C14.69,16.03 14.41,16.71 13.91,17.21C12.86,18.26 11.15,18.27 10.09,17.21C9.59,16.71 9.31,16.03 9.33,15.33C9.4,14.62 9.63,13.94 10,13.33C10.37,12.5 10.81,11.73 11.33,11L12,10C13.79,12.59 14.67,14.36 14.67,15.33",m7="M10,20V14H14V20H19V12H22L12,3L2,12H5V20H10Z",l7="M12 20L5 20V12H2L12 3L14.78 5.5H14V7.17C12.84 7.58 12 8.7 12 10V20M15 9H16V7.5H20V9H21C21.55 9 22 9.45 22 10V21C22 21.55 21.55 22 21 22H15C14.45 22 14 21.55 14 21V10C14 9.45 14.45 9 15 9M16 11V14H20V11H16Z",x7="M19 8C20.11 8 21 8.9 21 10V16.76C21.61 17.31 22 18.11 22 19C22 20.66 20.66 22 19 22C17.34 22 16 20.66 16 19C16 18.11 16.39 17.31 17 16.76V10C17 8.9 17.9 8 19 8M19 9C18.45 9 18 9.45 18 10V11H20V10C20 9.45 19.55 9 19 9M5 20V12H2L12 3L16.4 6.96C15.54 7.69 15 8.78 15 10V16C14.37 16.83 14 17.87 14 19L14.1 20H5Z",v7="M11,9H13V7H11M12,20C7.59,20 4,16.41 4,12C4,7.59 7.59,4 12,4C16.41,4 20,7.59 20,12C20,16.41 16.41,20 12,20M12,2A10,10 0 0,0 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M11,17H13V11H11V17Z",s7="M3,6H21V8H3V6M3,11H21V13H3V11M3,16H21V18H3V16Z",u7="M19,13H13V19H11V13H5V11H11V5H13V11H19V13Z",Z7="M16,7V3H14V7H10V3H8V7H8C7,7 6,8 6,9V14.5L9.5,18V21H14.5V18L18,14.5V9C18,8 17,7 16,7Z",c7="M13,2.03V2.05L13,4.05C17.39,4.59 20.5,8.58 19.96,12.97C19.5,16.61 16.64,19.5 13,19.93V21.93C18.5,21.38 22.5,16.5 21.95,11C21.5,6.25 17.73,2.5 13,2.03M11,2.06C9.05,2.25 7.19,3 5.67,4.26L7.1,5.74C8.22,4.84 9.57,4.26 11,4.06V2.06M4.26,5.67C3,7.19 2.25,9.04 2.05,11H4.05C4.24,9.58 4.8,8.23 5.69,7.1L4.26,5.67M2.06,13C2.26,14.96 3.03,16.81 4.27,18.33L5.69,16.9C4.81,15.77 4.24,14.42 4.06,13H2.06M7.1,18.37L5.67,19.74C7.18,21 9.04,21.79 11,22V20C9.58,19.82 8.23,19.25 7.1,18.37M12.5,7V12.25L17,14.92L16.25,16.15L11,13V7H12.5Z",S7="M13,3A9,9 0 0,0 4,12H1L4.89,15.89L4.96,16.03L9,12H6A7,7 0 0,1 13,5A7,7 0 0,1 20,12A7,7 0 0,1 13,19C11.07,19 9.32,18.21 8.06,16.94L6.64,18.36C8.27,20 10.5,21 13,21A9,9 0 0,0 22,12A9,9 0 0,0 13,3Z",h7="M16,18H18V6H16M6,18L14.5,12L6,6V18Z",f7="M18,18H6V6H18V18Z",g7="M6,14H8L11,17H9L6,14M4,4H5V3A1,1 0 0,1 6,2H10A1,1 0 0,1 11,3V4H13V3A1,1 0 0,1 14,2H18A1,1 0 0,1 19,3V4H20A2,2 0 0,1 22,6V19A2,2 0 0,1 20,21V22H17V21H7V22H4V21A2,2 0 0,1 2,19V6A2,2 0 0,1 4,4M18,7A1,1 0 0,1 19,8A1,1 0 0,1 18,9A1,1 0 0,1 17,8A1,1 0 0,1 18,7M14,7A1,1 0 0,1 15,8A1,1 0 0,1 14,9A1,1 0 0,1 13,8A1,1 0 0,1 14,7M20,6H4V10H20V6M4,19H20V12H4V19M6,7A1,1 0 0,1 7,8A1,1 0 0,1 6,9A1,1 0 0,1 5,8A1,1 0 0,1 6,7M13,14H15L18,17H16L13,14Z",O7="M6,2H18A2,2 0 0,1 20,4V20A2,2 0 0,1 18,22H6A2,2 0 0,1 4,20V4A2,2 0 0,1 6,2M7,4A1,1 0 0,0 6,5A1,1 0 0,0 7,6A1,1 0 0,0 8,5A1,1 0 0,0 7,4M10,4A1,1 0 0,0 9,5A1,1 0 0,0 10,6A1,1 0 0,0 11,5A1,1 0 0,0 10,4M12,8A6,6 0 0,0 6,14A6,6 0 0,0 12,20A6,6 0 0,0 18,14A6,6 0 0,0 12,8M8.11,10.5H10C9.76,11.88 10,12.67 10.58,13.29C11.68,14.36 12.16,15.71 11.89,17.5H10C10.24,16.12 10,15.33 9.42,14.71C8.32,13.64 7.85,12.29 8.11,10.5M12.11,10.5H14C13.76,11.88 14,12.67 14.58,13.29C15.68,14.36 16.16,15.71 15.89,17.5H14C14.24,16.12 14,15.33 13.42,14.71C12.32,13.64 11.85,12.29 12.11,10.5Z",I5="M14.83,11.17C16.39,12.73 16.39,15.27 14.83,16.83C13.27,18.39 10.73,18.39 9.17,16.83L14.83,11.17M6,2H18A2,2 0 0,1 20,4V20A2,2 0 0,1 18,22H6A2,2 0 0,1 4,20V4A2,2 0 0,1 6,2M7,4A1,1 0 0,0 6,5A1,1 0 0,0 7,6A1,1 0 0,0 8,5A1,1 0 0,0 7,4M10,4A1,1 0 0,0 9,5A1,1 0 0,0 10,6A1,1 0 0,0 11,5A1,1 0 0,0 10,4M12,8A6,6 0 0,0 6,14A6,6 0 0,0 12,20A6,6 0 0,0 18,14A6,6 0 0,0 12,8Z",y7="M8 2C6.89 2 6 2.89 6 4V16C6 17.11 6.89 18 8 18H9V20H6V22H9C10.11 22 11 21.11 11 20V18H13V20C13 21.11 13.89 22 15 22H18V20H15V18H16C17.11 18 18 17.11 18 16V4C18 2.89 17.11 2 16 2H8M12 4.97A2 2 0 0 1 14 6.97A2 2 0 0 1 12 8.97A2 2 0 0 1 10 6.97A2 2 0 0 1 12 4.97M10 14.5H14V16H10V14.5Z"});var K2,k7=x(()=>{U();C1();j1();K2=$(class extends G{constructor(){super(...arguments),this.key=l}render(C,H){return this.key=C,H}update(C,[H,V]){return H!==this.key&&(y2(C),this.key=H),V}})});var W5=x(()=>{k7()});function _(C){return m`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${C} /></svg>`}function j2(C){return _(P6[C]??c7)}var P6,w7,b7,s1=x(()=>{"use strict";v1();T();P6={battery:l7,cooker:g7,cycle:I5,dishwasher:p7,dryer:O7,ev:a7,interruptible:Z7,room:x7,washer:I5,water_heater:y7};w7=_(A7),b7=_(i7)});function L1(C,H,V,L=!0){return m`<button class="chip" aria-disabled=${!L} @click=${()=>L&&V()}>
    ${_(C)}${H}
  </button>`}function U5(C,H,V,L,M){return m`<form @submit=${t=>{t.preventDefault();let i=t.target;M(new FormData(i).get("value")),i.querySelector("[name=value]")?.focus(),i.classList.remove("edited"),L||i.reset()}} @change=${({target:t})=>{let i=t;i.form.classList.toggle("edited",i.value!==L)}}>
    <label class="chip">${C.text(H)} ${V}</label>
    <button class="chip">${_(q2)}${C.text("save")}</button>
  </form>`}function M2(C,H,V,L,M){let r=([t,i])=>m`<option value=${t} ?selected=${t===L}>${i}</option>`,e=m`<select name="value">
    ${K2(L,V.map(r))}
  </select>`;return U5(C,H,e,L,M)}var X2=x(()=>{"use strict";v1();T();W5();s1()});function Q5(C,H,V,L){let M=Array.from({length:V},(r,e)=>C+e*H);return[...new Set([...M,L])].sort((r,e)=>r-e)}function G6(C,H){return C.mode==="off"?H.text("off_hint"):C.run_now_counts===null||C.mode==="now"?"":H.text(C.run_now_counts?"now_counts":"now_is_extra")}function P7(C,H,V){return m`<div class="controls" role="group" aria-label=${C.name}>
    ${U6.map(L=>L(C,H,V))}
    <p class="footnote">
      <span>${G6(C,H)}</span>
      <span class="sums">
        ${C.cost===null?l:m`<span>${H.text("next_day")} <b>${H.money(C.cost)}</b></span>`}
        <span>${H.text("saved")} <b>${H.money(C.savings)}</b></span>
      </span>
    </p>
  </div>`}var T6,G5,B6,_6,R6,F6,E6,$6,D6,N6,I6,W6,U6,T7=x(()=>{"use strict";v1();T();X2();s1();T6=["off","smart","now"],G5=1800,B6=Array.from({length:96},(C,H)=>new Date(H*9e5).toISOString().slice(11,16)),_6=(C,H,V)=>{let L=C.entities.mode,M=e=>V.call("select","select_option",{entity_id:L,option:e}),r=e=>m`<button aria-pressed=${C.mode===e} @click=${()=>M(e)}>
      ${H.mode(e)}
    </button>`;return L?m`<span class="segments">${T6.map(r)}</span>`:l},R6=(C,H,V)=>{let L=C.entities.loaded;if(!L)return l;let M=()=>V.call("switch",C.loaded?"turn_off":"turn_on",{entity_id:L});return m`<button class="chip" aria-pressed=${C.loaded} @click=${M}>
    ${_(C.loaded?q2:o7)}${H.text("loaded")}
  </button>`},F6=(C,H,V)=>{let L=C.entities.ready_by;if(!L||!C.ready_by)return l;let M=C.ready_by.slice(0,5),e=[...new Set([...B6,M])].sort().map(t=>[t,H.clock(t)]);return M2(H,"ready_by",e,M,t=>V.call("time","set_value",{entity_id:L,time:t}))};E6=(C,H,V)=>{let L=C.entities.target_level;if(!L||C.target_pct===null)return l;let M=Q5(20,5,17,C.target_pct).map(r=>[`${r}`,H.reading("pct",r)]);return M2(H,"target",M,`${C.target_pct}`,r=>V.call("number","set_value",{entity_id:L,value:r}))},$6=(C,H,V)=>{let L=C.entities.temperature;if(!L||!C.ideal)return l;let{now_c:M,lowest_c:r,highest_c:e}=C.ideal,t=Q5(12,.5,37,M).filter(i=>i>=r&&i<=e).map(i=>[`${i}`,H.temperature(i)]);return M2(H,"temperature",t,`${M}`,i=>V.call("number","set_value",{entity_id:L,value:H.degrees(Number(i))}))},D6=({device_id:C,switchable:H},V,L)=>{if(!H)return l;let M=L.now(),r=Math.ceil(M/G5)*G5,e=Q5(r,G5,48,r).map(t=>[new Date(t*1e3).toISOString(),V.time(t,M)]);return M2(V,"pause_until",[["","\u2013"],...e],"",t=>L.call("slotwise","pause",{device_id:C,until:t}))},N6=({device_id:C,stoppable:H,stores:V,entities:L},M,r)=>{if(V||L.loaded)return l;let e=()=>r.call("slotwise","stop",{device_id:C});return L1(f7,M.text("stop"),e,H)},I6=(C,H,V)=>{let L=!!C.override||C.skipped;if(!L&&C.run_now_counts===null)return l;let M=()=>V.call("slotwise",L?"cancel":"skip",{device_id:C.device_id}),r=H.text(L?"resume":"skip");return L1(L?S7:h7,r,M,L||C.skippable)},W6=({entities:{status:C}},H,V)=>C?L1(v7,H.text("details"),()=>V.showDetails(C)):l,U6=[_6,R6,F6,E6,$6,D6,N6,I6,W6]});async function z6({connection:C,language:H}){let L=(await Promise.all(["common","entity"].map(M=>C.sendMessagePromise({type:"frontend/get_translations",language:H,category:M,integration:["slotwise"]})))).flatMap(M=>Object.entries(M.resources));return Object.fromEntries(L.map(([M,r])=>[M.slice(Q6.length),r]))}function Y2(C){let H=z5.get(C.language);return H||(z5.set(C.language,H=z6(C)),H.catch(()=>z5.delete(C.language))),H}var Q6,z5,q5=x(()=>{"use strict";Q6="component.slotwise.",z5=new Map});function B7(C){for(let H of["hours","past_hours"]){let[V,[L,M]]=[C[H]??r2[H],K5[H]];if(typeof V!="number"||!(V>=L&&V<=M))throw new Error(`${H} must be a number from ${L} to ${M}`)}if(C.loads!=null&&!Array.isArray(C.loads))throw new Error("loads must be a list of device ids")}async function _7(){let C=document.querySelector("home-assistant"),H=C?await Y2(C.hass):{},V=M=>({name:M,default:r2[M],selector:{number:{min:K5[M][0],max:K5[M][1],mode:"box"}}}),L={integration:"slotwise",domain:"button"};return{schema:[{name:"title",selector:{text:{}}},{name:"",type:"grid",schema:[V("past_hours"),V("hours")]},{name:"loads",selector:{device:{multiple:!0,entity:[L]}}},{name:"hide_price",selector:{boolean:{}}},{name:"hide_power",selector:{boolean:{}}}],computeLabel:({name:M})=>H[`common.card_editor_${M}`]}}var r2,K5,R7=x(()=>{"use strict";q5();r2={hours:24,past_hours:3},K5={hours:[1,168],past_hours:[0,24]}});var q6,F7,E7,J2,$7=x(()=>{"use strict";q5();q6=5e3,F7=3e4,E7={state:"planning",site:null,order:[],loads:{}},J2=class{constructor(H){this.host=H;this.now=0;this.aheadS=0;H.addController(this)}get exactNow(){return Date.now()/1e3+this.aheadS}hostConnected(){this.ticker=window.setInterval(()=>this.changed(),F7),this.follow()}hostDisconnected(){clearInterval(this.ticker),this.stop()}follow(){let H=this.host.hass;!H||!this.host.isConnected||(H.connected?(!this.attempt||H.language!==this.language)&&this.start(H):this.attempt=void 0)}stop(){clearTimeout(this.retry),this.attempt?.stop?.().catch(()=>{}),this.attempt=void 0}async start(H){this.stop();let V=this.attempt={};this.language=H.language;try{this.texts=await Y2(H);let L=await H.connection.subscribeMessage(M=>this.attempt===V&&this.take(M),{type:"slotwise/subscribe"},{resubscribe:!1});this.attempt===V?V.stop=L:await L()}catch(L){if(this.attempt!==V)return;let{code:M,message:r}=L;if(this.plan={...E7,state:"not_loaded"},this.error=M==="unauthorized"?r:void 0,this.changed(),this.error)return;this.retry=window.setTimeout(()=>{this.attempt=void 0,this.follow()},q6)}}take({now:H,...V}){let L=this.plan??E7;this.plan={...L,...V,loads:{...L.loads,...V.loads}},this.error=void 0,this.aheadS=H-Date.now()/1e3,(V.site||H-this.now>F7/1e3)&&(this.now=H),this.host.requestUpdate()}changed(){this.now=this.exactNow,this.host.requestUpdate()}}});function D7(C,H){return C.replace(/\{(\w+)\}/g,(V,L)=>H[L]??V)}var K6,C5,N7=x(()=>{"use strict";K6={comma_decimal:"en-US",decimal_comma:"de",space_comma:"fr",quote_decimal:"de-CH",none:"en-US"},C5=class{constructor(H,V,L){this.locale=H;this.config=V;this.texts=L;this.numbers=new Map;let M=H.time_zone==="server"?V.time_zone:void 0,r=new Intl.DateTimeFormat(H.time_format==="system"?void 0:H.language,{hour:"numeric"}).resolvedOptions().hour12,t=H.time_format==="12"||H.time_format!=="24"&&r?{hour:"numeric",hourCycle:"h12"}:{hour:"2-digit",minute:"2-digit",hourCycle:"h23"},i=(o,A=H.language)=>new Intl.DateTimeFormat(A,{...o,timeZone:M});this.dates={hour:i(t),time:i({...t,minute:"2-digit"}),dayTime:i({...t,minute:"2-digit",weekday:"short"}),wall:new Intl.DateTimeFormat(H.language,{...t,minute:"2-digit",timeZone:"UTC"}),date:i({...t,minute:"2-digit",day:"numeric",month:"short"}),dayOfMonth:i({day:"numeric",month:"short"}),month:i({month:"short",year:"numeric"}),day:i({weekday:"short"}),clock:i({hour:"2-digit",minute:"2-digit",hourCycle:"h23"},"en-GB")}}text(H,V={}){return D7(this.texts[`common.card_${H}`]??H,V)}status(H){return this.texts[`entity.sensor.status.state.${H}`]??H}mode(H){return this.texts[`entity.select.mode.state.${H}`]??H}why({key:H,figures:V},L){let M=Object.entries(V),r=M.length?this.texts[`common.why_${H}`]:void 0;if(!r)return this.texts[`entity.sensor.status.state_attributes.reason.state.${H}`]??H;let e=M.filter(([a])=>a.endsWith("_price")),t=new Set(e.map(([,a])=>Number(a).toFixed(2))),i=(a,n)=>typeof n=="string"?n:a.endsWith("_at")?this.time(n,L):a.endsWith("_price")?this.fixed(n,t.size<e.length?3:2):a.endsWith("_c")?this.temperature(n):this.number(n),o=M.map(([a,n])=>[a,i(a,n)]),A=r.replace("} {unit}","}\xA0{unit}");return D7(A,{unit:this.priceUnit,...Object.fromEntries(o)})}time(H,V=H){let L=Math.abs(H-V)>=72e3;return this.dates[L?"dayTime":"time"].format(H*1e3)}date(H,V="date"){return this.dates[V].format(H*1e3)}clock(H){return this.dates.wall.format(new Date(`2000-01-01T${H}Z`))}tick(H){return this.dates[this.minuteOfDay(H)?"hour":"day"].format(H*1e3)}minuteOfDay(H){let[V=0,L=0]=this.dates.clock.format(H*1e3).split(":").map(Number);return V*60+L}number(H,V=1){return this.write(H,{maximumFractionDigits:V})}fixed(H,V){return this.write(H,{minimumFractionDigits:V,maximumFractionDigits:V})}money(H){return this.write(H,{style:"currency",currency:this.config.currency})}get priceUnit(){return`${this.config.currency}/kWh`}price(H){return this.fixed(H,Math.abs(H)<10?3:1)}power(H){return`${this.number(H,Math.abs(H)<1?2:1)} kW`}degrees(H){return this.config.unit_system.temperature==="\xB0F"?H*1.8+32:H}temperature(H){return`${this.number(this.degrees(H))}\xA0${this.config.unit_system.temperature}`}band(H,V){return`${this.temperature(H).split("\xA0")[0]}\u2013${this.temperature(V)}`}reading(H,V){return H==="c"?this.temperature(V):this.write(V/100,{style:"percent"})}write(H,V){let L=JSON.stringify(V),M=this.numbers.get(L);if(!M){let{number_format:r,language:e}=this.locale,t=r==="system"?void 0:K6[r]??e;M=new Intl.NumberFormat(t,{...V,useGrouping:r!=="none"}),this.numbers.set(L,M)}return M.format(H)}}});function I7(C,H,V){let L=H.cellAt(H.now)?.price??null,M=i=>i===null?"\u2013":V.money(i),r=(i,o)=>m`<div class=${i}>
      <dt>${V.text(i)}</dt>
      <dd>${o}</dd>
    </div>`,e=Math.round(((C.slots.at(-1)?.end??H.now)-H.now)/3600),t=V.text("within",{hours:`${e}`});return m`<dl class="summary">
    ${r("plan_saves",m`${M(C.expected_saving)} <small>${t}</small>`)}
    ${r("next_day",M(C.cost))}
    ${r("price_now",L===null?"\u2013":m`${V.price(L)} <small>${V.priceUnit}</small>`)}
    ${r("saved",M(C.savings))}
  </dl>`}function W7(C,H,V){let L=H.filter(M=>M.shortfall||M.status==="at_risk"||M.status==="fault").map(M=>M.name);return[C.failed&&V.text("stale"),!C.control&&V.text("control_off"),C.unguarded_kw&&V.text("no_limit",{power:V.power(C.unguarded_kw)}),L.length>0&&V.text("attention",{names:L.join(", ")})].map(M=>M?m`<p class="alert" role="status">${b7}<span>${M}</span></p>`:l)}function U7(C,H,V){let L=C.entities.away_until;if(!L)return l;let M=o=>V.call("datetime","set_value",{entity_id:L,datetime:new Date(o).toISOString()}),r=V.now(),e=o=>{let A=new Date(o*1e3);return new Date(+A-A.getTimezoneOffset()*6e4).toISOString().slice(0,16)},t=m`<input
    name="value"
    type="datetime-local"
    required
    min=${e(r)}
    max=${e(r+j6)}
  />`,i=C.away_until?m`<span>${H.text("away_since",{until_at:H.date(C.away_until)})}</span>
        ${L1(m7,H.text("back_home"),()=>M((r-60)*1e3))}`:U5(H,"away_until",t,"",o=>M(Date.parse(o)));return m`<div class="controls away">${i}</div>`}var j6,G7=x(()=>{"use strict";v1();T();X2();s1();j6=365*86400});function Q7(C){this._+=C[0];for(let H=1,V=C.length;H<V;++H)this._+=arguments[H]+C[H]}function Y6(C){let H=Math.floor(C);if(!(H>=0))throw new Error(`invalid digits: ${C}`);if(H>15)return Q7;let V=10**H;return function(L){this._+=L[0];for(let M=1,r=L.length;M<r;++M)this._+=Math.round(arguments[M]*V)/V+L[M]}}function z7(C,H,V,L){return C===V&&H===L}function J6(C){let H=Math.floor(C);if(!(H<=15))return z7;let V=10**H,L=function(M){return Math.round(M*V)};return function(M,r,e,t){return L(M)===L(e)&&L(r)===L(t)}}function C8(){return new F1}var e2,j5,u1,X6,F1,q7=x(()=>{e2=Math.PI,j5=2*e2,u1=1e-6,X6=j5-u1;F1=class{constructor(H){this._x0=this._y0=this._x1=this._y1=null,this._="",this._append=H==null?Q7:Y6(H),this._equal=H==null?z7:J6(H)}moveTo(H,V){this._append`M${this._x0=this._x1=+H},${this._y0=this._y1=+V}`}closePath(){this._x1!==null&&(this._x1=this._x0,this._y1=this._y0,this._append`Z`)}lineTo(H,V){this._append`L${this._x1=+H},${this._y1=+V}`}quadraticCurveTo(H,V,L,M){this._append`Q${+H},${+V},${this._x1=+L},${this._y1=+M}`}bezierCurveTo(H,V,L,M,r,e){this._append`C${+H},${+V},${+L},${+M},${this._x1=+r},${this._y1=+e}`}arcTo(H,V,L,M,r){if(H=+H,V=+V,L=+L,M=+M,r=+r,r<0)throw new Error(`negative radius: ${r}`);let e=this._x1,t=this._y1,i=L-H,o=M-V,A=e-H,a=t-V,n=A*A+a*a;if(this._x1===null)this._append`M${this._x1=H},${this._y1=V}`;else if(n>u1)if(!(Math.abs(a*i-o*A)>u1)||!r)this._append`L${this._x1=H},${this._y1=V}`;else{let d=L-e,p=M-t,v=i*i+o*o,Z=d*d+p*p,s=Math.sqrt(v),S=Math.sqrt(n),k=r*Math.tan((e2-Math.acos((v+n-Z)/(2*s*S)))/2),h=k/S,E=k/s;Math.abs(h-1)>u1&&this._append`L${H+h*A},${V+h*a}`,this._append`A${r},${r},0,0,${+(a*d>A*p)},${this._x1=H+E*i},${this._y1=V+E*o}`}}arc(H,V,L,M,r,e){if(H=+H,V=+V,L=+L,e=!!e,L<0)throw new Error(`negative radius: ${L}`);let t=L*Math.cos(M),i=L*Math.sin(M),o=H+t,A=V+i,a=1^e,n=e?M-r:r-M;if(this._x1===null?this._append`M${o},${A}`:(Math.abs(this._x1-o)>u1||Math.abs(this._y1-A)>u1)&&this._append`L${o},${A}`,!!L){if(n<0&&(n=n%j5+j5),n>X6)this._append`A${L},${L},0,1,${a},${H-t},${V-i}A${L},${L},0,1,${a},${this._x1=o},${this._y1=A}`;else if(n>u1){let d=H+L*Math.cos(r),p=V+L*Math.sin(r);if(n>=e2&&this._equal(o,A,d,p)){n/=2;let v=M+n;this._append`A${L},${L},0,${+(n>=e2)},${a},${H+L*Math.cos(v)},${V+L*Math.sin(v)}`}this._append`A${L},${L},0,${+(n>=e2)},${a},${this._x1=d},${this._y1=p}`}}}rect(H,V,L,M){this._append`M${this._x0=this._x1=+H},${this._y0=this._y1=+V}h${L=+L}v${+M}h${-L}Z`}toString(){return this._}};C8.prototype=F1.prototype});function g(C){return function(){return C}}function H4(C){let H=3;return C.digits=function(V){if(!arguments.length)return H;if(V==null)H=null;else{let L=Math.floor(V);if(!(L>=0))throw new RangeError(`invalid digits: ${V}`);H=L}return C},()=>new F1(H)}function V4(C){return typeof C=="object"&&"length"in C?C:Array.from(C)}function L4(C){this._context=C}function C3(C){return new L4(C)}function M4(C){return C[0]}function r4(C){return C[1]}function t2(C,H){var V=g(!0),L=null,M=C3,r=null,e=H4(t);C=typeof C=="function"?C:C===void 0?M4:g(C),H=typeof H=="function"?H:H===void 0?r4:g(H);function t(i){var o,A=(i=V4(i)).length,a,n=!1,d;for(L==null&&(r=M(d=e())),o=0;o<=A;++o)!(o<A&&V(a=i[o],o,i))===n&&((n=!n)?r.lineStart():r.lineEnd()),n&&r.point(+C(a,o,i),+H(a,o,i));if(d)return r=null,d+""||null}return t.x=function(i){return arguments.length?(C=typeof i=="function"?i:g(+i),t):C},t.y=function(i){return arguments.length?(H=typeof i=="function"?i:g(+i),t):H},t.defined=function(i){return arguments.length?(V=typeof i=="function"?i:g(!!i),t):V},t.curve=function(i){return arguments.length?(M=i,L!=null&&(r=M(L)),t):M},t.context=function(i){return arguments.length?(i==null?L=r=null:r=M(L=i),t):L},t}function e4(C,H,V){var L=null,M=g(!0),r=null,e=C3,t=null,i=H4(o);C=typeof C=="function"?C:C===void 0?M4:g(+C),H=typeof H=="function"?H:g(H===void 0?0:+H),V=typeof V=="function"?V:V===void 0?r4:g(+V);function o(a){var n,d,p,v=(a=V4(a)).length,Z,s=!1,S,k=new Array(v),h=new Array(v);for(r==null&&(t=e(S=i())),n=0;n<=v;++n){if(!(n<v&&M(Z=a[n],n,a))===s)if(s=!s)d=n,t.areaStart(),t.lineStart();else{for(t.lineEnd(),t.lineStart(),p=n-1;p>=d;--p)t.point(k[p],h[p]);t.lineEnd(),t.areaEnd()}s&&(k[n]=+C(Z,n,a),h[n]=+H(Z,n,a),t.point(L?+L(Z,n,a):k[n],V?+V(Z,n,a):h[n]))}if(S)return t=null,S+""||null}function A(){return t2().defined(M).curve(e).context(r)}return o.x=function(a){return arguments.length?(C=typeof a=="function"?a:g(+a),L=null,o):C},o.x0=function(a){return arguments.length?(C=typeof a=="function"?a:g(+a),o):C},o.x1=function(a){return arguments.length?(L=a==null?null:typeof a=="function"?a:g(+a),o):L},o.y=function(a){return arguments.length?(H=typeof a=="function"?a:g(+a),V=null,o):H},o.y0=function(a){return arguments.length?(H=typeof a=="function"?a:g(+a),o):H},o.y1=function(a){return arguments.length?(V=a==null?null:typeof a=="function"?a:g(+a),o):V},o.lineX0=o.lineY0=function(){return A().x(C).y(H)},o.lineY1=function(){return A().x(C).y(V)},o.lineX1=function(){return A().x(L).y(H)},o.defined=function(a){return arguments.length?(M=typeof a=="function"?a:g(!!a),o):M},o.curve=function(a){return arguments.length?(e=a,r!=null&&(t=e(r)),o):e},o.context=function(a){return arguments.length?(a==null?r=t=null:t=e(r=a),o):r},o}function t4(C){this._curve=C}function V8(C){function H(V){return new t4(C(V))}return H._curve=C,H}function M1(){}function V5(C,H,V){C._context.bezierCurveTo((2*C._x0+C._x1)/3,(2*C._y0+C._y1)/3,(C._x0+2*C._x1)/3,(C._y0+2*C._y1)/3,(C._x0+4*C._x1+H)/6,(C._y0+4*C._y1+V)/6)}function H3(C){this._context=C}function r8(C){this._context=C}function e8(C){this._context=C}function o4(C,H){this._basis=new H3(C),this._beta=H}function L5(C,H,V){C._context.bezierCurveTo(C._x1+C._k*(C._x2-C._x0),C._y1+C._k*(C._y2-C._y0),C._x2+C._k*(C._x1-H),C._y2+C._k*(C._y1-V),C._x2,C._y2)}function V3(C,H){this._context=C,this._k=(1-H)/6}function L3(C,H){this._context=C,this._k=(1-H)/6}function M3(C,H){this._context=C,this._k=(1-H)/6}function r3(C,H,V){var L=C._x1,M=C._y1,r=C._x2,e=C._y2;if(C._l01_a>K7){var t=2*C._l01_2a+3*C._l01_a*C._l12_a+C._l12_2a,i=3*C._l01_a*(C._l01_a+C._l12_a);L=(L*t-C._x0*C._l12_2a+C._x2*C._l01_2a)/i,M=(M*t-C._y0*C._l12_2a+C._y2*C._l01_2a)/i}if(C._l23_a>K7){var o=2*C._l23_2a+3*C._l23_a*C._l12_a+C._l12_2a,A=3*C._l23_a*(C._l23_a+C._l12_a);r=(r*o+C._x1*C._l23_2a-H*C._l12_2a)/A,e=(e*o+C._y1*C._l23_2a-V*C._l12_2a)/A}C._context.bezierCurveTo(L,M,r,e,C._x2,C._y2)}function a4(C,H){this._context=C,this._alpha=H}function A4(C,H){this._context=C,this._alpha=H}function n4(C,H){this._context=C,this._alpha=H}function t8(C){this._context=C}function j7(C){return C<0?-1:1}function X7(C,H,V){var L=C._x1-C._x0,M=H-C._x1,r=(C._y1-C._y0)/(L||M<0&&-0),e=(V-C._y1)/(M||L<0&&-0),t=(r*M+e*L)/(L+M);return(j7(r)+j7(e))*Math.min(Math.abs(r),Math.abs(e),.5*Math.abs(t))||0}function Y7(C,H){var V=C._x1-C._x0;return V?(3*(C._y1-C._y0)/V-H)/2:H}function X5(C,H,V){var L=C._x0,M=C._y0,r=C._x1,e=C._y1,t=(r-L)/3;C._context.bezierCurveTo(L+t,M+t*H,r-t,e-t*V,r,e)}function J5(C){this._context=C}function i8(C){this._context=new d4(C)}function d4(C){this._context=C}function o8(C){this._context=C}function J7(C){var H,V=C.length-1,L,M=new Array(V),r=new Array(V),e=new Array(V);for(M[0]=0,r[0]=2,e[0]=C[0]+2*C[1],H=1;H<V-1;++H)M[H]=1,r[H]=4,e[H]=4*C[H]+2*C[H+1];for(M[V-1]=2,r[V-1]=7,e[V-1]=8*C[V-1]+C[V],H=1;H<V;++H)L=M[H]/r[H-1],r[H]-=L,e[H]-=L*e[H-1];for(M[V-1]=e[V-1]/r[V-1],H=V-2;H>=0;--H)M[H]=(e[H]-M[H+1])/r[H];for(r[V-1]=(C[V]+M[V-1])/2,H=0;H<V-1;++H)r[H]=2*C[H+1]-M[H+1];return[M,r]}function a8(C,H){this._context=C,this._t=H}var H8,Y5,E1,K7,H5,tV,C4,iV,oV,aV,L8,AV,i4,nV,dV,pV,mV,lV,M8,xV,vV,sV,uV,ZV,cV,SV,hV,p4=x(()=>{q7();H8=Math.cos,Y5=Math.sin,E1=Math.sqrt,K7=1e-12,H5=Math.PI,tV=H5/2,C4=2*H5;iV=Array.prototype.slice;L4.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._point=0},lineEnd:function(){(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;default:this._context.lineTo(C,H);break}}};oV=V8(C3);t4.prototype={areaStart:function(){this._curve.areaStart()},areaEnd:function(){this._curve.areaEnd()},lineStart:function(){this._curve.lineStart()},lineEnd:function(){this._curve.lineEnd()},point:function(C,H){this._curve.point(H*Math.sin(C),H*-Math.cos(C))}};aV=E1(3),L8=E1(1/3),AV=L8*2,i4=Y5(H5/10)/Y5(7*H5/10),nV=Y5(C4/10)*i4,dV=-H8(C4/10)*i4,pV=E1(3),mV=E1(3),lV=E1(3)/2,M8=1/E1(12),xV=(M8/2+1)*3;H3.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._y0=this._y1=NaN,this._point=0},lineEnd:function(){switch(this._point){case 3:V5(this,this._x1,this._y1);case 2:this._context.lineTo(this._x1,this._y1);break}(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;break;case 2:this._point=3,this._context.lineTo((5*this._x0+this._x1)/6,(5*this._y0+this._y1)/6);default:V5(this,C,H);break}this._x0=this._x1,this._x1=C,this._y0=this._y1,this._y1=H}};r8.prototype={areaStart:M1,areaEnd:M1,lineStart:function(){this._x0=this._x1=this._x2=this._x3=this._x4=this._y0=this._y1=this._y2=this._y3=this._y4=NaN,this._point=0},lineEnd:function(){switch(this._point){case 1:{this._context.moveTo(this._x2,this._y2),this._context.closePath();break}case 2:{this._context.moveTo((this._x2+2*this._x3)/3,(this._y2+2*this._y3)/3),this._context.lineTo((this._x3+2*this._x2)/3,(this._y3+2*this._y2)/3),this._context.closePath();break}case 3:{this.point(this._x2,this._y2),this.point(this._x3,this._y3),this.point(this._x4,this._y4);break}}},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._x2=C,this._y2=H;break;case 1:this._point=2,this._x3=C,this._y3=H;break;case 2:this._point=3,this._x4=C,this._y4=H,this._context.moveTo((this._x0+4*this._x1+C)/6,(this._y0+4*this._y1+H)/6);break;default:V5(this,C,H);break}this._x0=this._x1,this._x1=C,this._y0=this._y1,this._y1=H}};e8.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._y0=this._y1=NaN,this._point=0},lineEnd:function(){(this._line||this._line!==0&&this._point===3)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1;break;case 1:this._point=2;break;case 2:this._point=3;var V=(this._x0+4*this._x1+C)/6,L=(this._y0+4*this._y1+H)/6;this._line?this._context.lineTo(V,L):this._context.moveTo(V,L);break;case 3:this._point=4;default:V5(this,C,H);break}this._x0=this._x1,this._x1=C,this._y0=this._y1,this._y1=H}};o4.prototype={lineStart:function(){this._x=[],this._y=[],this._basis.lineStart()},lineEnd:function(){var C=this._x,H=this._y,V=C.length-1;if(V>0)for(var L=C[0],M=H[0],r=C[V]-L,e=H[V]-M,t=-1,i;++t<=V;)i=t/V,this._basis.point(this._beta*C[t]+(1-this._beta)*(L+i*r),this._beta*H[t]+(1-this._beta)*(M+i*e));this._x=this._y=null,this._basis.lineEnd()},point:function(C,H){this._x.push(+C),this._y.push(+H)}};vV=(function C(H){function V(L){return H===1?new H3(L):new o4(L,H)}return V.beta=function(L){return C(+L)},V})(.85);V3.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._x2=this._y0=this._y1=this._y2=NaN,this._point=0},lineEnd:function(){switch(this._point){case 2:this._context.lineTo(this._x2,this._y2);break;case 3:L5(this,this._x1,this._y1);break}(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2,this._x1=C,this._y1=H;break;case 2:this._point=3;default:L5(this,C,H);break}this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};sV=(function C(H){function V(L){return new V3(L,H)}return V.tension=function(L){return C(+L)},V})(0);L3.prototype={areaStart:M1,areaEnd:M1,lineStart:function(){this._x0=this._x1=this._x2=this._x3=this._x4=this._x5=this._y0=this._y1=this._y2=this._y3=this._y4=this._y5=NaN,this._point=0},lineEnd:function(){switch(this._point){case 1:{this._context.moveTo(this._x3,this._y3),this._context.closePath();break}case 2:{this._context.lineTo(this._x3,this._y3),this._context.closePath();break}case 3:{this.point(this._x3,this._y3),this.point(this._x4,this._y4),this.point(this._x5,this._y5);break}}},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._x3=C,this._y3=H;break;case 1:this._point=2,this._context.moveTo(this._x4=C,this._y4=H);break;case 2:this._point=3,this._x5=C,this._y5=H;break;default:L5(this,C,H);break}this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};uV=(function C(H){function V(L){return new L3(L,H)}return V.tension=function(L){return C(+L)},V})(0);M3.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._x2=this._y0=this._y1=this._y2=NaN,this._point=0},lineEnd:function(){(this._line||this._line!==0&&this._point===3)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1;break;case 1:this._point=2;break;case 2:this._point=3,this._line?this._context.lineTo(this._x2,this._y2):this._context.moveTo(this._x2,this._y2);break;case 3:this._point=4;default:L5(this,C,H);break}this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};ZV=(function C(H){function V(L){return new M3(L,H)}return V.tension=function(L){return C(+L)},V})(0);a4.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._x2=this._y0=this._y1=this._y2=NaN,this._l01_a=this._l12_a=this._l23_a=this._l01_2a=this._l12_2a=this._l23_2a=this._point=0},lineEnd:function(){switch(this._point){case 2:this._context.lineTo(this._x2,this._y2);break;case 3:this.point(this._x2,this._y2);break}(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){if(C=+C,H=+H,this._point){var V=this._x2-C,L=this._y2-H;this._l23_a=Math.sqrt(this._l23_2a=Math.pow(V*V+L*L,this._alpha))}switch(this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;break;case 2:this._point=3;default:r3(this,C,H);break}this._l01_a=this._l12_a,this._l12_a=this._l23_a,this._l01_2a=this._l12_2a,this._l12_2a=this._l23_2a,this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};cV=(function C(H){function V(L){return H?new a4(L,H):new V3(L,0)}return V.alpha=function(L){return C(+L)},V})(.5);A4.prototype={areaStart:M1,areaEnd:M1,lineStart:function(){this._x0=this._x1=this._x2=this._x3=this._x4=this._x5=this._y0=this._y1=this._y2=this._y3=this._y4=this._y5=NaN,this._l01_a=this._l12_a=this._l23_a=this._l01_2a=this._l12_2a=this._l23_2a=this._point=0},lineEnd:function(){switch(this._point){case 1:{this._context.moveTo(this._x3,this._y3),this._context.closePath();break}case 2:{this._context.lineTo(this._x3,this._y3),this._context.closePath();break}case 3:{this.point(this._x3,this._y3),this.point(this._x4,this._y4),this.point(this._x5,this._y5);break}}},point:function(C,H){if(C=+C,H=+H,this._point){var V=this._x2-C,L=this._y2-H;this._l23_a=Math.sqrt(this._l23_2a=Math.pow(V*V+L*L,this._alpha))}switch(this._point){case 0:this._point=1,this._x3=C,this._y3=H;break;case 1:this._point=2,this._context.moveTo(this._x4=C,this._y4=H);break;case 2:this._point=3,this._x5=C,this._y5=H;break;default:r3(this,C,H);break}this._l01_a=this._l12_a,this._l12_a=this._l23_a,this._l01_2a=this._l12_2a,this._l12_2a=this._l23_2a,this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};SV=(function C(H){function V(L){return H?new A4(L,H):new L3(L,0)}return V.alpha=function(L){return C(+L)},V})(.5);n4.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._x2=this._y0=this._y1=this._y2=NaN,this._l01_a=this._l12_a=this._l23_a=this._l01_2a=this._l12_2a=this._l23_2a=this._point=0},lineEnd:function(){(this._line||this._line!==0&&this._point===3)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){if(C=+C,H=+H,this._point){var V=this._x2-C,L=this._y2-H;this._l23_a=Math.sqrt(this._l23_2a=Math.pow(V*V+L*L,this._alpha))}switch(this._point){case 0:this._point=1;break;case 1:this._point=2;break;case 2:this._point=3,this._line?this._context.lineTo(this._x2,this._y2):this._context.moveTo(this._x2,this._y2);break;case 3:this._point=4;default:r3(this,C,H);break}this._l01_a=this._l12_a,this._l12_a=this._l23_a,this._l01_2a=this._l12_2a,this._l12_2a=this._l23_2a,this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};hV=(function C(H){function V(L){return H?new n4(L,H):new M3(L,0)}return V.alpha=function(L){return C(+L)},V})(.5);t8.prototype={areaStart:M1,areaEnd:M1,lineStart:function(){this._point=0},lineEnd:function(){this._point&&this._context.closePath()},point:function(C,H){C=+C,H=+H,this._point?this._context.lineTo(C,H):(this._point=1,this._context.moveTo(C,H))}};J5.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._y0=this._y1=this._t0=NaN,this._point=0},lineEnd:function(){switch(this._point){case 2:this._context.lineTo(this._x1,this._y1);break;case 3:X5(this,this._t0,Y7(this,this._t0));break}(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){var V=NaN;if(C=+C,H=+H,!(C===this._x1&&H===this._y1)){switch(this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;break;case 2:this._point=3,X5(this,Y7(this,V=X7(this,C,H)),V);break;default:X5(this,this._t0,V=X7(this,C,H));break}this._x0=this._x1,this._x1=C,this._y0=this._y1,this._y1=H,this._t0=V}}};(i8.prototype=Object.create(J5.prototype)).point=function(C,H){J5.prototype.point.call(this,H,C)};d4.prototype={moveTo:function(C,H){this._context.moveTo(H,C)},closePath:function(){this._context.closePath()},lineTo:function(C,H){this._context.lineTo(H,C)},bezierCurveTo:function(C,H,V,L,M,r){this._context.bezierCurveTo(H,C,L,V,r,M)}};o8.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x=[],this._y=[]},lineEnd:function(){var C=this._x,H=this._y,V=C.length;if(V)if(this._line?this._context.lineTo(C[0],H[0]):this._context.moveTo(C[0],H[0]),V===2)this._context.lineTo(C[1],H[1]);else for(var L=J7(C),M=J7(H),r=0,e=1;e<V;++r,++e)this._context.bezierCurveTo(L[0][r],M[0][r],L[1][r],M[1][r],C[e],H[e]);(this._line||this._line!==0&&V===1)&&this._context.closePath(),this._line=1-this._line,this._x=this._y=null},point:function(C,H){this._x.push(+C),this._y.push(+H)}};a8.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x=this._y=NaN,this._point=0},lineEnd:function(){0<this._t&&this._t<1&&this._point===2&&this._context.lineTo(this._x,this._y),(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line>=0&&(this._t=1-this._t,this._line=1-this._line)},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;default:{if(this._t<=0)this._context.lineTo(this._x,H),this._context.lineTo(C,H);else{var V=this._x*(1-this._t)+C*this._t;this._context.lineTo(V,this._y),this._context.lineTo(V,H)}break}}this._x=C,this._y=H}}});function i3(C){return C.curve?e3:m4}function x4(C,H,V,L){return H.flatMap(M=>[[C.x(M.start),V(L(M))],[C.x(M.end),V(L(M))]])}function i2(C,H,V,L,M){return H.map(r=>{let e=x4(C,r,V,L);return b`<g class=${M}>
      <path class="fill" d=${e4().y0(V(0))(e)??""} />
      <path class="line" d=${t2()(e)??""} />
    </g>`})}function v4(C){let[H,V]=[Math.min(0,...C),Math.max(0,...C)];return R1([H,V>H?V:1],[t3-1,14])}function s4(C,H,V,L){return V.map(M=>b`
      <line class="rule" x2=${C.width} y1=${H(M)} y2=${H(M)} />
      <text x=${C.width-2} y=${H(M)-3}>${L(M)}</text>`)}function u4(C,H){let V=r=>r.price??0,L=v4(C.cells.map(V)),M=r=>C.stretches(e=>e.price!==null&&e.estimated===r);return b`
    ${i2(C,M(!1),L,V,"price")}
    ${i2(C,M(!0),L,V,"price estimated")}
    ${s4(C,L,L.ticks(2).filter(Boolean),r=>H.number(r,3))}`}function Z4(C,H,V){let L=d=>d.limit_kw===void 0?H.limit_kw:d.limit_kw,M=v4(C.cells.flatMap(d=>[d.grid_kw,d.pv_kw,L(d)??0])),r=C.stretches(()=>!0),e=C.stretches(d=>d.pv_kw>0),t=C.stretches(d=>d.grid_kw>(L(d)??1/0)),i=C.stretches(d=>L(d)!==null),o=i.at(-1)?.at(-1),A=o&&L(o),a=d=>d>0&&(A==null||Math.abs(M(d)-M(A))>14),n=d=>b`<path class="rule" fill="none" d=${t2()(x4(C,d,M,p=>L(p)))??""} />`;return b`
    ${i2(C,r,M,d=>d.grid_kw,"grid")}
    ${i2(C,e,M,d=>d.pv_kw,"solar")}
    ${i2(C,t,M,d=>d.grid_kw,"over")}
    ${s4(C,M,M.ticks(2).filter(a),d=>V.power(d))}
    <g class="limit">
      ${i.map(n)}
      ${o&&A!=null?b`<text x=${Math.min(C.x(o.end),C.width)-2} y=${M(A)-3}>${V.text("limit")} ${V.power(A)}</text>`:l}
    </g>`}function c4(C,H,V,L,M,r){if(V<=Math.max(C.start,H)||H>=C.end)return l;let e=Math.max(C.x(V)-C.x(H),A8);return b`<rect class=${r} x=${C.x(H)} y=${L} width=${e} height=${M} rx="3" />`}function n8(C,H,V){let L=s=>s.filter(S=>S.end<=C.end).map(S=>[S.end,H.values[S.index]??NaN]),M=H.now===null?[]:[[C.now,H.now]],r=[...L(C.cells.filter(s=>s.end<=C.now)),...M],e=[...M,...L(C.cells.filter(s=>s.end>C.now))],i=[...[...r,...e].map(([,s])=>s).filter(Number.isFinite),...H.band??[0,100]],o=R1([Math.min(...i),Math.max(...i)],[e3-l4-4,2]),A=t2(([s])=>C.x(s),([,s])=>o(s)).defined(([,s])=>Number.isFinite(s)),[a,n]=H.band??[0,100],d=C.stretches(s=>H.banded?.[s.index]??!H.band).map(s=>c4(C,s[0].start,s.at(-1).end,o(n),o(a)-o(n),`band ${H.unit}`)),p=e.findLast(([,s])=>Number.isFinite(s)),v=!H.band&&p&&p[0]>C.now&&C.x(p[0])<C.width-40&&p,Z=C.cells.findLast(s=>H.banded?.[s.index])?.end;return b`${d}
    <path class="curve seen" d=${A(r)??""} />
    <path class="curve" d=${A(e)??""} />
    ${M.map(([s,S])=>b`<circle class="dot" cx=${C.x(s)} cy=${o(S)} r="3" />`)}
    ${v?b`<text class="start" x=${C.x(v[0])+4} y=${o(v[1])+8}>${V.reading("pct",v[1])}</text>`:l}
    ${Z&&C.x(Z)>60?b`<text x=${C.x(Z)-3} y=${o(a)+(o(a)<e3-22?10:-3)}>${V.band(a,n)}</text>`:l}`}function S4(C,H,V){let L=H.curve?l4:m4,M=i3(H)-L,r=(A,a,n)=>c4(C,A,a,M,L,n),e=H.runs.map(({start:A,end:a,planned:n,expected:d})=>n?r(Math.max(A,C.now),a??C.end,d?"run expected":"run planned"):r(A,a??C.now,"run seen")),t=(A,a)=>C.stretches(n=>A*(H.power_kw[n.index]??0)>0).map(n=>r(n[0].start,n.at(-1).end,a)),i=H.stores?[t(1,"run filling"),t(-1,"run feeding")]:l,o=H.deadline!==null&&H.deadline<C.end?C.x(H.deadline):null;return b`
    ${r(C.start,C.end,"lane")}
    ${H.curve?n8(C,H.curve,V):l}
    ${i} ${e}
    ${H.override?r(C.now,H.override.until,`held ${H.override.on?"on":"off"}`):l}
    ${o===null?l:b`<path class="deadline" d="M${o} ${M+L}V${M-3}l7 3.5l-7 3.5" />`}`}var t3,m4,e3,l4,A8,h4=x(()=>{"use strict";D5();p4();T();t3=84,m4=16,e3=60,l4=8,A8=2});var d8,p8,m8,r1,o2=x(()=>{"use strict";T();d8=W`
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
    display: grid;
    grid-template-columns: 1fr 1fr;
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
  .plan_saves dd {
    font-weight: 500;
    color: color-mix(in srgb, var(--success-color) 80%, var(--primary-text-color));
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
      display: flex;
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
`,p8=W`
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
  .chip[aria-disabled="true"] {
    opacity: 0.4;
    cursor: default;
  }
  .segments {
    display: inline-flex;
    border-radius: 18px;
    background: var(--faint);
  }
  .segments button {
    height: 36px;
    padding: 0 16px;
    border-radius: 18px;
    font-weight: 500;
  }
  .segments [aria-pressed="true"] {
    color: var(--text-primary-color);
    background: var(--primary-color);
  }
  .footnote {
    display: flex;
    flex: 100%;
    flex-wrap: wrap;
    gap: 4px 16px;
    margin: 0;
    font-size: 12px;
    color: var(--secondary-text-color);
  }
  .away {
    padding: 12px 0 0;
    border-top: 1px solid var(--divider-color);
  }
  .away label.chip {
    flex-wrap: wrap;
    height: auto;
    max-width: 100%;
    padding-block: 6px;
  }
  form {
    display: contents;
  }
  form:not(.edited) button {
    display: none;
  }
  select,
  input {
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
`,m8=W`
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
  .run.expected {
    fill: none;
    stroke: var(--accent);
    stroke-dasharray: 3 2;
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
`,r1=[d8,p8,m8]});function f4(C,H,V,L){let M=[],r=`${L.time(C.start,V)} \u2013 ${L.time(C.end)}`,e=C.end<=V,t=H?.runs.findLast(({start:A,end:a})=>A<C.end&&(a??V)>C.start+15);if(H){let[A,a]=[H.power_kw[C.index],H.curve],n=H.stores&&A&&(A>0?"charging":"discharging"),d=A?L.power(Math.abs(A)):L.text("off");t?.expected||M.push([L.text(n||(e?"was":"planned")),d]);let p=a?.values[C.index];if(a&&p!=null){let v=L.text(a.unit==="c"?"temperature":"level");M.push([v,L.reading(a.unit,p)])}a?.band&&a.banded?.[C.index]&&M.push([L.text("band"),L.band(...a.band)])}if(C.price!==null){let A=L.text(C.estimated?"estimated":"price");M.push([A,`${L.price(C.price)} ${L.priceUnit}`])}if(!H)return M.push([L.text("grid"),L.power(C.grid_kw)]),C.pv_kw&&M.push([L.text("solar"),L.power(C.pv_kw)]),{heading:r,lines:M};let i=!e&&!H.runs.some(({start:A,planned:a})=>a&&A<C.end),o=t?.why??(i?H.why:void 0);return{heading:r,lines:M,reason:o&&L.why(o,V)}}function g4({heading:C,lines:H,reason:V}){return[C,...H.map(L=>L.join(" ")),V].filter(Boolean).join(", ")}var O4=x(()=>{"use strict"});function y4(C,H,V,L,M){let r=H.cellAt(L?.at??H.now),e=L?.row===C.id,t=r?H.cells.indexOf(r):0,i=r&&e?f4(r,C.load,H.now,V):void 0,o=p=>M(p&&{row:C.id,at:p.start}),A=p=>{let v=p.currentTarget.getBoundingClientRect().left;o(H.cellAt(H.x.invert(p.clientX-v)))},a=p=>{let v=l8[p.key];p.key==="Escape"&&M(),v!==void 0&&(p.preventDefault(),o(H.cells[Math.min(Math.max(t+v,0),H.cells.length-1)]))},[n,d]=r?[H.x(r.start),H.x(r.end)]:[0,0];return m`<div
    class="track"
    role="slider"
    tabindex="0"
    aria-label=${V.text("timeline",{name:C.name})}
    aria-valuemin="0"
    aria-valuemax=${H.cells.length-1}
    aria-valuenow=${e?t:0}
    aria-valuetext=${i?g4(i):l}
    @pointerdown=${A}
    @pointermove=${A}
    @pointerleave=${p=>p.pointerType==="mouse"&&M()}
    @pointercancel=${()=>M()}
    @focus=${()=>e||o(r)}
    @blur=${()=>e&&M()}
    @keydown=${a}
  >
    ${H.ticks.map(p=>m`<i class="tick" style="left:${H.x(p)}px"></i>`)}
    <svg height=${C.height} aria-hidden="true">${C.drawing}</svg>
    <i class="now" style="left:${H.x(H.now)}px"></i>
    ${L?m`<i class="cursor" style="left:${n}px;width:${d-n}px"></i>`:l}
    ${i?x8(i,n/H.width,!!C.load):l}
  </div>`}function x8({heading:C,lines:H,reason:V},L,M){let r=`left:${100*L}%;translate:${-100*L}% 0`;return m`<div class="tooltip ${M?"above":"below"}" role="tooltip" style=${r}>
    <b>${C}</b>
    ${H.map(([e,t])=>m`<div><span>${e}</span>${t}</div>`)}
    ${V?m`<p>${V}</p>`:l}
  </div>`}var l8,k4=x(()=>{"use strict";T();O4();l8={ArrowLeft:-1,ArrowRight:1,PageDown:-4,PageUp:4,Home:-1/0,End:1/0}});var T4={};l2(T4,{SlotwiseCard:()=>q});function w4(C,H){let V=C.x(C.now),L=Math.max(V,M5),M=r=>r>M5&&r<C.width-M5&&Math.abs(r-L)>2.5*M5;return m`${C.ticks.filter(r=>M(C.x(r))).map(r=>m`<span class=${H.minuteOfDay(r)?"":"day"} style="left:${C.x(r)}px"
            >${H.tick(r)}</span
          >`)}<span class="present" style="left:${L}px">${H.text("now")}</span>`}function b4(){}function P4(C){let H;return(...V)=>(H?.[0].every((L,M)=>L===V[M])||(H=[V,C(...V)]),H[1])}var v8,M5,q,o3=x(()=>{"use strict";T();q1();Z5();H0();r0();t7();T7();R7();$7();N7();G7();s1();h4();o2();k4();v8=10,M5=16,q=class extends F{constructor(){super(...arguments);this.config={type:""};this.width=0;this.feed=new J2(this);this.format=P4((...V)=>new C5(...V));this.axis=P4((V,L,M,r,e)=>{let t={back:M.past_hours??r2.past_hours,ahead:M.hours??r2.hours};return new z2(V.slots,L,t,r||1,e)});this.resizes=new ResizeObserver(([V])=>{requestAnimationFrame(()=>this.width=Math.floor(V?.contentRect.width??0))});this.measure=V=>{this.resizes.disconnect(),V&&this.resizes.observe(V)};this.commands={now:()=>this.feed.exactNow,call:(...V)=>this.hass.callService(...V).then(b4,b4),showDetails:V=>{let L={detail:{entityId:V},bubbles:!0,composed:!0};this.dispatchEvent(new CustomEvent("hass-more-info",L))}}}static{this.styles=r1}static{this.getConfigForm=_7}static{this.getStubConfig=()=>({})}setConfig(V){B7(V),this.config=V}getCardSize(){return 5+(this.feed.plan?.order.length??3)}getGridOptions(){return{columns:"full",min_columns:9}}requestUpdate(...V){let[L,M]=V;L==="hass"&&(this.feed?.follow(),M?.locale===this.hass?.locale&&M?.config===this.hass?.config)||super.requestUpdate(...V)}willUpdate(V){V.has("config")&&(this.cursor=void 0)}render(){let{plan:V,texts:L,error:M}=this.feed,r=this.config.title;if(!this.hass||!V||!L)return m`<ha-card .header=${r}></ha-card>`;let e=this.format(this.hass.locale,this.hass.config,L),t=this.config.loads,i=V.order.map(o=>V.loads[o]).filter(o=>!t?.length||t.includes(o.device_id));return m`<ha-card .header=${r}>
      <div class="content">
        ${V.site?this.renderPlan(V.site,i,e):m`<p class="empty">${M??e.text(V.state)}</p>`}
      </div>
    </ha-card>`}renderPlan(V,L,M){let r=this.axis(V,this.feed.now,this.config,this.width,M);return m`
      ${I7(V,r,M)} ${W7(V,L,M)}
      <div class="row scale">
        <div class="track" ${J3(this.measure)}>${w4(r,M)}</div>
      </div>
      ${this.renderSite(V,r,M)}
      ${L0(L,e=>e.device_id,(e,t)=>m`
          ${t>0&&t%v8===0&&L.length-t>2?m`<div class="row scale"><div class="track">${w4(r,M)}</div></div>`:l}
          ${this.renderLoad(e,r,M)}
        `)}
      ${L.length?U7(V,M,this.commands):this.renderNoLoads(M)}
    `}renderSite(V,L,M){let r=A=>m`<span class="key ${A}">${M.text(A)}</span>`,e=(A,a,n)=>{let d=M.text(A),p=K1([L],n);return m`<div class="row site">
        <div class="label"><span class="name">${d}</span><span class="keys">${a}</span></div>
        ${this.renderTrack({id:A,name:d,height:t3,drawing:p},L,M)}
      </div>`},t=L.cells.some(A=>A.price!==null),i=m`<span class="key price"
        >${t?M.priceUnit:M.text("no_prices")}</span
      >
      ${t&&L.cells.some(A=>A.estimated)?r("estimated"):l}`,o=[r("grid"),L.cells.some(A=>A.pv_kw)?r("solar"):l];return m`
      ${this.config.hide_price?l:e("price",i,()=>u4(L,M))}
      ${this.config.hide_power?l:e("power",o,()=>Z4(L,V,M))}
    `}renderLoad(V,L,M){let{device_id:r,name:e,curve:t,status:i}=V,o=this.opened===r,A=["at_risk","fault","overridden","manual"].includes(i),a=K1([L,V],()=>S4(L,V,M));return m`<div
      class="row load"
      data-kind=${V.kind}
      data-status=${i}
      ?data-running=${V.running}
    >
      <button
        class="label"
        aria-expanded=${o}
        @click=${()=>this.opened=o?void 0:r}
      >
        <span class="avatar">${j2(V.kind)}</span>
        <span class="words">
          <span class="heading">
            <span class="name">${e}</span>
            ${A?m`<span class="badge">${M.status(i)}</span>`:l}
            ${t&&t.now!==null?m`<span class="reading">${M.reading(t.unit,t.now)}</span>`:l}
          </span>
          <span class="why">${M.why(V.why,L.now)}</span>
          ${V.shortfall?m`<span class="why shortfall">${M.why(V.shortfall,L.now)}</span>`:l}
        </span>
        ${w7}
      </button>
      ${this.renderTrack({id:r,name:e,load:V,height:i3(V),drawing:a},L,M)}
      ${o?P7(V,M,this.commands):l}
    </div>`}renderTrack(V,L,M){return y4(V,L,M,this.cursor,r=>{(r?.row!==this.cursor?.row||r?.at!==this.cursor?.at)&&(this.cursor=r)})}renderNoLoads(V){let L=m`<a href="/slotwise">${V.text("add_load")}</a>`;return m`<p class="empty">
      ${V.text("no_loads")} ${this.hass?.user?.is_admin?L:l}
    </p>`}};c([B({attribute:!1})],q.prototype,"hass",2),c([O()],q.prototype,"config",2),c([O()],q.prototype,"width",2),c([O()],q.prototype,"cursor",2),c([O()],q.prototype,"opened",2)});function B4(){return document.querySelector("home-assistant")}function Z1(){return B4().hass}async function _4(){let C=()=>customElements.get("ha-form")&&customElements.get("ha-markdown");if(C())return;if(await B4().shadowRoot.querySelector("home-assistant-main").shadowRoot.querySelector("partial-panel-resolver").routerOptions.routes.config.load(),await document.createElement("ha-panel-config").routerOptions.routes.automation.load(),!C())throw new Error("The form elements did not load")}var a3=x(()=>{"use strict"});var A3,R4,F4,E4,r5=x(()=>{"use strict";T();A3=W`
  h2,
  h3 {
    margin: 0;
    font-size: 18px;
    font-weight: 500;
  }
  h3 {
    font-size: 14px;
    color: var(--secondary-text-color);
  }
  header {
    display: flex;
    align-items: center;
    gap: 16px;
  }
`,R4=W`
  ${A3}
  :host {
    min-height: 100vh;
    background: var(--primary-background-color);
  }
  header {
    position: sticky;
    top: 0;
    z-index: 3;
    box-sizing: border-box;
    height: var(--header-height, 56px);
    padding: 0 16px;
    border-bottom: 1px solid var(--divider-color);
    color: var(--app-header-text-color);
    background: var(--app-header-background-color);
  }
  header :is(a, button) {
    display: flex;
    padding: 8px;
    color: inherit;
  }
  header .icon {
    width: 24px;
    height: 24px;
  }
  h1 {
    flex: 1;
    margin: 0;
    font-size: 20px;
    font-weight: 400;
  }
  main {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 16px;
    max-width: 1500px;
    margin: auto;
    padding: 16px;
  }
  ha-card {
    height: auto;
  }
  .adder {
    padding: 16px 16px 4px;
  }
  .adder .chip {
    height: auto;
    min-height: 36px;
    overflow-wrap: anywhere;
  }
  .adder p {
    margin: 4px 0;
    color: var(--secondary-text-color);
  }
  @media (max-width: 600px) {
    main {
      gap: 8px;
      padding: 8px;
    }
  }
`,F4=W`
  ${A3}
  .scrim {
    position: fixed;
    inset: 0;
    z-index: 6;
    background: rgb(0 0 0 / 40%);
  }
  dialog[open] {
    position: fixed;
    inset: 24px 0 auto;
    z-index: 7;
    display: flex;
    flex-direction: column;
    width: 580px;
    max-height: calc(100dvh - 48px);
    padding: 0;
    border: 0;
    border-radius: 24px;
    color: var(--primary-text-color);
    background: var(--card-background-color);
  }
  header,
  footer {
    padding: 16px 24px;
  }
  header button {
    display: flex;
    padding: 4px 0;
  }
  .alert {
    margin: 0 24px 12px;
    background: color-mix(in srgb, var(--error-color) 16%, transparent);
  }
  .body {
    flex: 1;
    padding: 0 24px;
    overflow-y: auto;
  }
  ha-markdown {
    margin-bottom: 16px;
  }
  footer {
    display: flex;
    flex-flow: row-reverse wrap;
    gap: 8px;
  }
  footer .chip {
    height: 40px;
    padding: 0 20px;
    border-radius: 20px;
  }
  footer button.main,
  footer button.main:hover {
    color: var(--text-primary-color);
    background: var(--primary-color);
  }
  @media (max-width: 620px) {
    dialog[open] {
      inset: 0;
      width: 100%;
      height: 100%;
      max-height: none;
      border-radius: 0;
    }
  }
`,E4=W`
  ${A3}
  :host {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr));
    gap: inherit;
  }
  ha-card {
    padding: 16px;
  }
  header {
    justify-content: space-between;
    min-height: 36px;
    margin-bottom: 12px;
  }
  .bars {
    display: flex;
    gap: 2px;
    height: 110px;
  }
  .bars button {
    position: relative;
    flex: 1;
    padding: 0;
  }
  .bars button:is(:hover, [aria-pressed="true"]) {
    background: var(--faint);
  }
  .bars i {
    inset: auto 0;
    max-width: 48px;
    min-height: 1px;
    margin: auto;
    border-radius: 2px;
    background: var(--success-color);
  }
  .bars .loss {
    background: var(--error-color);
  }
  .ends {
    display: flex;
    justify-content: space-between;
    font-size: 11px;
    color: var(--secondary-text-color);
  }
  table {
    width: 100%;
    margin: 8px 0;
    border-collapse: collapse;
  }
  th,
  td {
    padding: 5px 0 5px 12px;
    font-weight: 400;
    text-align: end;
    white-space: nowrap;
  }
  th[scope="row"] {
    padding-inline-start: 0;
    text-align: start;
    white-space: normal;
    overflow-wrap: break-word;
  }
  thead :is(th, td) {
    font-weight: 500;
  }
  tbody tr {
    border-top: 1px solid var(--divider-color);
  }
  .hours {
    width: 45%;
  }
  .strip {
    display: flex;
    height: 7px;
    margin: 2px 0;
    direction: ltr;
    background: var(--faint);
  }
  .strip i {
    position: static;
    flex: 1;
    background: var(--accent);
  }
  .strip.planned i {
    background: var(--secondary-text-color);
  }
  @media (max-width: 480px) {
    .hours .ends {
      display: none;
    }
  }
`});var I4={};l2(I4,{FlowDialog:()=>J});function $4(C,H){let V=L=>L.schema?$4(L.schema,H):H[L.name]??L.description?.suggested_value??L.default;return Object.fromEntries(C.map(L=>[L.name,V(L)]))}function D4(C,H){let V=C.map(({name:L,schema:M})=>[L,M?D4(M,H[L]??{}):H[L]]);return Object.fromEntries(V.filter(([,L])=>L!=null&&L!==""))}function N4(C,H){let V=C.querySelector(H);return V||[...C.querySelectorAll("*")].flatMap(M=>M.shadowRoot??[]).map(M=>N4(M,H)).find(Boolean)}var e5,s8,u8,Z8,c8,J,W4=x(()=>{"use strict";v1();T();q1();W5();s1();o2();a3();r5();e5="config/config_entries/subentries/flow",s8="/config/integrations/integration/slotwise",u8=["ha-selector-text","ha-selector-number"],Z8=50,c8=100;J=class extends F{constructor(){super(...arguments);this.values={};this.busy=!0;this.localize=()=>"";this.known={}}static{this.styles=[r1,F4]}async firstUpdated(){let V=Z1();this.known=this.start.answers;try{await _4()}catch{location.assign(s8);return}await Promise.all([V.loadFragmentTranslation("config"),...["services","title"].map(L=>V.loadBackendTranslation(L))]),await V.loadBackendTranslation("common","slotwise"),await V.loadBackendTranslation("selector","slotwise"),this.localize=await V.loadBackendTranslation("config_subentries","slotwise"),this.dialog.show(),await this.send(e5,{handler:[this.start.entryId,this.start.kind]}),this.step?.step_id==="device"&&Object.keys(this.known).length&&await this.submit()}async send(V,L){this.busy=!0,this.failure=void 0;try{let M=await Z1().callApi("POST",V,L);this.step=M,this.values=$4(M.data_schema??[],this.known),M.step_id!=="device"&&(this.known={}),M.type==="create_entry"&&this.close()}catch(M){let{body:r,message:e}=M,t=Object.entries(r?.errors??{}).map(([i,o])=>`${this.text(`step.${this.step?.step_id}.data.${i}`)} ${o}`);this.failure=t.join(" ")||`${r?.message??e??M}`}this.busy=!1,await this.updateComplete,this.dialog.querySelector(".body")?.scrollTo(0,0),await this.focusFirstField()}async focusFirstField(){let V=this.step;if(V?.data_schema?.[0]?.name!=="name"||this.failure||V.errors?.base)return this.dialog.querySelector(".main")?.focus();for(let L=0;L<Z8&&V===this.step;L++){let M=N4(this.dialog,"input[name=name]:enabled");if(M)return M.focus();await new Promise(r=>setTimeout(r,c8))}}async submit(){let{data_schema:V=[],flow_id:L}=this.step,M=D4(V,this.values);if(V.some(({name:r,required:e})=>e&&!(r in M))){this.failure=this.text("","common.card_fill_in"),this.dialog.querySelector(".body")?.scrollTo(0,0);return}await this.send(`${e5}/${L}`,M)}close(){let V=this.step;(V?.type==="form"||V?.type==="menu")&&Z1().callApi("DELETE",`${e5}/${V.flow_id}`).catch(()=>{}),this.dispatchEvent(new Event("closed"))}text(V,L=`config_subentries.${this.start.kind}.${V}`){return this.localize(`component.slotwise.${L}`,this.step?.description_placeholders??{})}render(){let V=this.step,L=`step.${V?.step_id}`,M=V?.errors?.base,r=this.failure??(M&&this.text(`error.${M}`)),e=this.text(V?.reason?`abort.${V.reason}`:`${L}.description`),t=o=>{let A=o.composedPath().map(n=>n.localName),a=A[0]==="input"&&A.some(n=>u8.includes(n));o.key==="Escape"&&this.close(),o.key==="Enter"&&a&&!this.busy&&this.submit()},i=o=>m`<span
        tabindex="0"
        @focus=${()=>this.dialog.querySelector(o)?.focus()}
      ></span>`;return m`<div class="scrim"></div>
      <dialog aria-modal="true" aria-labelledby="title" @keydown=${t}>
        ${i("footer button:last-of-type")}
        <header>
          <button aria-label=${this.localize("ui.common.close")} @click=${this.close}>
            ${_(n7)}
          </button>
          <h2 id="title">${this.text(`${L}.title`)||this.text("entry_type")}</h2>
        </header>
        ${r?m`<p class="alert" role="alert">${r}</p>`:l}
        <div class="body">
          ${e?m`<ha-markdown breaks .content=${e}></ha-markdown>`:l}
          ${V?.type==="form"?K2(V,this.renderForm(V,L)):l}
        </div>
        <footer>${this.renderButtons(L)}</footer>
        ${i("header button")}
      </dialog>`}renderForm(V,L){let M=Object.fromEntries(Object.entries(V.errors??{}).slice(1,2)),r=(e,t,i,o=[])=>{if(e.schema)return this.text(`${L}.sections.${e.name}.${i}`);let A=o[0]?`.sections.${o[0]}`:"";return this.text(`${L}${A}.${t}.${e.name}`)};return m`<ha-form
      .hass=${Z1()}
      .data=${this.values}
      .schema=${V.data_schema}
      .error=${M}
      .disabled=${this.busy}
      .computeLabel=${(e,t,i)=>r(e,"data","name",i?.path)}
      .computeHelper=${(e,t)=>r(e,"data_description","description",t?.path)}
      .computeError=${e=>this.text(`error.${e}`)}
      .localizeValue=${e=>this.localize(`component.slotwise.selector.${e}`)}
      @value-changed=${e=>this.values=e.detail.value}
    ></ha-form>`}renderButtons(V){let L=(e,t,i)=>m`<button class="chip ${i?"main":""}" ?disabled=${this.busy} @click=${t}>
        ${e}
      </button>`,M=this.step;if(M?.type==="form")return L(this.localize("ui.common.next"),()=>this.submit(),!0);let r=e=>this.send(`${e5}/${M.flow_id}`,{next_step_id:e});return(M?.menu_options??[]).map((e,t)=>L(this.text(`${V}.menu_options.${e}`),()=>r(e),t===0))}};c([B({attribute:!1})],J.prototype,"start",2),c([O()],J.prototype,"step",2),c([O()],J.prototype,"values",2),c([O()],J.prototype,"busy",2),c([O()],J.prototype,"failure",2),c([D3("dialog")],J.prototype,"dialog",2)});var G4={};l2(G4,{Money:()=>I});var S8,h8,f8,U4,I,Q4=x(()=>{"use strict";T();q1();o2();r5();S8=864e5,h8=3e5,f8={day:{count:30,days:1},month:{count:12,days:31}},U4=C=>C.reduce((H,V)=>H+V,0),I=class extends F{constructor(){super(...arguments);this.loads=[];this.period="day";this.statistics={};this.review=null;this.fetchedAt=0}static{this.styles=[r1,E4]}willUpdate(V){(V.has("period")||Date.now()-this.fetchedAt>h8)&&this.fetch()}async fetch(){let V=this.period,{count:L,days:M}=f8[V],r=[this.site,...this.loads].map(t=>t.entities.savings);this.fetchedAt=Date.now();let e=await this.hass.callWS({type:"recorder/statistics_during_period",start_time:new Date(Date.now()-(L-1)*M*S8).toISOString(),statistic_ids:r.filter(Boolean),period:V,types:["change"]}).catch(()=>({}));V===this.period&&(this.statistics=e),this.review=await this.hass.callWS({type:"slotwise/yesterday"}).catch(()=>null)}render(){let V=this.format,L=r=>{this.period=r,this.chosen=void 0},M=r=>m`<button aria-pressed=${this.period===r} @click=${()=>L(r)}>
        ${V.text(`by_${r}`)}
      </button>`;return m`<ha-card class="savings">
        <header>
          <h2>${V.text("savings")}</h2>
          <span class="segments">${M("day")}${M("month")}</span>
        </header>
        ${this.renderSavings()}
      </ha-card>
      <ha-card class="yesterday">
        <header><h2>${V.text("yesterday")}</h2></header>
        ${this.review?this.renderReview(this.review):m`<p class="empty">${V.text("no_yesterday")}</p>`}
      </ha-card>`}renderSavings(){let V=this.format,L=this.statistics[this.site.entities.savings??""]??[];if(!L.length)return m`<p class="empty">${V.text("no_savings")}</p>`;let M=L.map(n=>n.change??0),r=Math.min(0,...M),e=Math.max(0,...M)-r||1,t=n=>V.date(n/1e3,this.period==="day"?"dayOfMonth":"month"),i=({start:n},d)=>{let p=M[d],v=`${t(n)}: ${V.money(p)}`,Z=100*(Math.min(p,0)-r)/e;return m`<button
        title=${v}
        aria-label=${v}
        aria-pressed=${this.chosen===n}
        @click=${()=>this.chosen=this.chosen===n?void 0:n}
      >
        <i
          class=${p<0?"loss":""}
          style="bottom:${Z}%;height:${100*Math.abs(p)/e}%"
        ></i>
      </button>`},o=n=>U4((this.statistics[n??""]??[]).filter(d=>this.chosen===void 0||d.start===this.chosen).map(d=>d.change??0)),A=(n,d)=>m`<tr>
        <th scope="row">${n}</th>
        <td>${V.money(o(d))}</td>
      </tr>`,a=[...new Set([t(L[0].start),t(L.at(-1).start)])];return m`<div class="bars">${L.map(i)}</div>
      <div class="ends">${a.map(n=>m`<span>${n}</span>`)}</div>
      <table>
        <thead>
          ${A(this.chosen?t(this.chosen):a.join(" \u2013 "),this.site.entities.savings)}
        </thead>
        <tbody>
          ${this.loads.map(n=>A(n.name,n.entities.savings))}
        </tbody>
      </table>`}renderReview(V){let L=this.format,M=e=>`${L.number(U4(e.filter(t=>t>0)))} kWh`,r=({name:e,kind:t,planned_kwh:i,actual_kwh:o})=>{let A=Math.max(...i,...o,.01),a=(n,d)=>m`<div class="strip ${d}">
          ${n.map(p=>m`<i style="opacity:${Math.max(p,0)/A}"></i>`)}
        </div>`;return m`<tr class="load" data-kind=${t}>
        <th scope="row">${e}</th>
        <td class="hours" aria-hidden="true">
          ${a(i,"planned")}${a(o,"actual")}
        </td>
        <td>${M(i)}</td>
        <td>${M(o)}</td>
      </tr>`};return m`<table>
        <thead>
          <tr>
            <td></td>
            <td class="hours">
              <div class="ends">
                ${["00:00","12:00","23:59"].map(e=>m`<span>${L.clock(e)}</span>`)}
              </div>
            </td>
            <th scope="col">${L.text("planned")}</th>
            <th scope="col">${L.text("happened")}</th>
          </tr>
        </thead>
        <tbody>
          ${V.loads.map(r)}
          <tr>
            <th scope="row">${L.text("bill")}</th>
            <td></td>
            <td>${L.money(V.planned_bill)}</td>
            <td>${L.money(V.actual_bill)}</td>
          </tr>
        </tbody>
      </table>
      <p class="footnote">${L.text("yesterday_hint")}</p>`}};c([B({attribute:!1})],I.prototype,"hass",2),c([B({attribute:!1})],I.prototype,"site",2),c([B({attribute:!1})],I.prototype,"loads",2),c([B({attribute:!1})],I.prototype,"format",2),c([O()],I.prototype,"period",2),c([O()],I.prototype,"statistics",2),c([O()],I.prototype,"review",2),c([O()],I.prototype,"chosen",2)});var t5,i5,z4=x(()=>{t5=class{constructor(H){this.G=H}disconnect(){this.G=void 0}reconnect(H){this.G=H}deref(){return this.G}},i5=class{constructor(){this.Y=void 0,this.Z=void 0}get(){return this.Y}pause(){this.Y??=new Promise(H=>this.Z=H)}resume(){this.Z?.(),this.Y=this.Z=void 0}}});var q4,K4,n3,j4,X4=x(()=>{U();j1();c5();z4();C1();q4=C=>!K3(C)&&typeof C.then=="function",K4=1073741823,n3=class extends g1{constructor(){super(...arguments),this._$Cwt=K4,this._$Cbt=[],this._$CK=new t5(this),this._$CX=new i5}render(...H){return H.find(V=>!q4(V))??y}update(H,V){let L=this._$Cbt,M=L.length;this._$Cbt=V;let r=this._$CK,e=this._$CX;this.isConnected||this.disconnected();for(let t=0;t<V.length&&!(t>this._$Cwt);t++){let i=V[t];if(!q4(i))return this._$Cwt=t,i;t<M&&i===L[t]||(this._$Cwt=K4,M=0,Promise.resolve(i).then(async o=>{for(;e.get();)await e.get();let A=r.deref();if(A!==void 0){let a=A._$Cbt.indexOf(i);a>-1&&a<A._$Cwt&&(A._$Cwt=a,A.setValue(o))}}))}return y}disconnected(){this._$CK.disconnect(),this._$CX.pause()}reconnected(){this._$CK.reconnect(this),this._$CX.resume()}},j4=$(n3)});var Y4=x(()=>{X4()});function C9(){clearInterval(o5)}function H9(){let C=0;clearInterval(o5),o5=window.setInterval(()=>{if(location.pathname.split("/")[1]!==J4)return clearInterval(o5);let{connected:H,config:V,panels:L}=Z1();C=H&&V.state==="RUNNING"&&L[J4]&&!document.hidden?C+1:0,C===O8&&location.reload()},g8)}var J4,g8,O8,o5,V9=x(()=>{"use strict";a3();J4="slotwise",g8=2e3,O8=3});var L9={};l2(L9,{SlotwisePanel:()=>a2});var y8,k8,a2,M9=x(()=>{"use strict";v1();T();q1();Z5();Y4();o3();X2();s1();o2();V9();r5();y8="/config/integrations/integration/slotwise",k8=["ev","room","water_heater","cycle","interruptible","battery"],a2=class extends q{constructor(){super(...arguments);this.narrow=!1}static{this.styles=[r1,R4]}connectedCallback(){super.connectedCallback(),C9()}disconnectedCallback(){super.disconnectedCallback(),H9()}render(){let{plan:V,texts:L}=this.feed,M=this.hass&&L&&this.format(this.hass.locale,this.hass.config,L),r=this.hass?.user?.is_admin,e=M&&V?.site,t=V?.order.map(o=>V.loads[o])??[],i=e&&r?this.renderAdder(e,V,M):l;return m`
      <header>
        ${this.narrow?m`<button aria-label=${this.hass?.localize("ui.sidebar.sidebar_toggle")??""} @click=${this.toggleMenu}>${_(s7)}</button>`:l}
        <h1>Slotwise</h1>
        ${r&&M?m`<a href=${y8} title=${M.text("settings")}>${_(d7)}</a>`:l}
      </header>
      <main>
        ${t.length?l:i} ${super.render()}
        ${e&&t.length?m`<slotwise-money .hass=${this.hass} .site=${e} .loads=${t} .format=${M}></slotwise-money>`:l}
        ${t.length?i:l}
      </main>
      ${this.adding?m`<slotwise-flow .start=${this.adding} @closed=${this.onClosed}></slotwise-flow>`:l}
    `}renderNoLoads(V){return this.hass?.user?.is_admin?l:m`<p class="empty">${V.text("no_loads")} ${V.text("ask_admin")}</p>`}renderAdder(V,L,M){let r=(A,a={})=>this.adding={entryId:V.entry_id,kind:A,answers:a},e=({kind:A,name:a,answers:n})=>m`<button class="chip" @click=${()=>r(A,n)}>
        ${j2(A)}${a}
      </button>`,t=async()=>{let A=await this.hass.callWS({type:"slotwise/suggestions"});return A.length?m`<h3>${M.text("suggested")}</h3>
        <div class="controls suggestions">${A.map(e)}</div>`:l},i=L.order.length,o=[...k8,...i>1?["circuit"]:[],...i?["limit"]:[],"tariff"];return m`<ha-card class="adder">
      <h2>${M.text(i?"add_load":"first_load")}</h2>
      ${i?l:m`<p>${M.text("first_load_hint")}</p>`}
      <div class="controls">
        ${o.map(A=>L1(u7,M.text(`add_${A}`),()=>r(A)))}
      </div>
      ${K1([i,M],()=>j4(t().catch(()=>l)))}
    </ha-card>`}async onClosed(){this.adding=void 0,await this.updateComplete,this.renderRoot.querySelector(".adder button")?.focus({preventScroll:!0})}toggleMenu(){this.dispatchEvent(new CustomEvent("hass-toggle-menu",{bubbles:!0,composed:!0}))}};c([B({type:Boolean})],a2.prototype,"narrow",2),c([O()],a2.prototype,"adding",2)});var d3="slotwise-card";customElements.whenDefined("home-assistant").then(async()=>{let{SlotwiseCard:C}=await Promise.resolve().then(()=>(o3(),T4)),{FlowDialog:H}=await Promise.resolve().then(()=>(W4(),I4)),{Money:V}=await Promise.resolve().then(()=>(Q4(),G4)),{SlotwisePanel:L}=await Promise.resolve().then(()=>(M9(),L9));customElements.get(d3)||(customElements.define(d3,C),customElements.define("slotwise-flow",H),customElements.define("slotwise-money",V),customElements.define("slotwise-panel",L),(window.customCards??=[]).push({type:d3,name:"Slotwise",description:"The plan for your loads, with prices, reasons and savings.",preview:!0}))});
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
lit-html/directives/until.js:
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
lit-html/directives/private-async-helpers.js:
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
